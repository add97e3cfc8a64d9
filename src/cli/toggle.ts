import { setEntryExposed, setEverythingExposed, setExtensionEnabled } from "../core/catalog/changes";
import { discoverExtensions } from "../core/catalog/discover";
import { exposedEntries } from "../core/catalog/exposure";
import { COMMAND_PREFIX, type Extension } from "../core/catalog/extension";
import { findEntry, findExtension } from "../core/catalog/lookup";
import { ALL, type ConfigChange, editToolsConfig, readToolsConfig } from "../core/settings/tools-config";
import { oneLine, quoteForShell } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { print, printJson } from "./output";

/** `enable` and `disable`. If one name is unknown, nothing changes. */
export function toggle({ paths }: Context, names: string[], isOn: boolean, { json }: JsonFlag): void {
  const { extensions } = discoverExtensions(paths);
  const targets = names.map((name) => targetOf(extensions, name, isOn));
  editToolsConfig(paths, extensions, (config) => targets.reduce((changed, { change }) => change(changed), config));

  const { config } = readToolsConfig(paths, extensions);
  const results = [...new Set(targets.map(({ extension }) => extension))].map((extension) => ({
    extension: extension.name,
    exposed: exposedEntries(config, extension).map(({ id }) => id),
  }));
  if (json) return printJson(results);
  for (const { extension, exposed } of results) {
    const hint = isOn ? ` Turn on all that it has with: raybridge enable ${quoteForShell(`${extension}/${ALL}`)}` : "";
    print(oneLine(`${extension} exposes ${exposed.length > 0 ? `${exposed.join(", ")}.` : `nothing.${hint}`}`));
  }
}

function targetOf(
  extensions: Extension[],
  name: string,
  isOn: boolean,
): { extension: Extension; change: ConfigChange } {
  const whole = extensions.find((extension) => extension.name === name);
  const slash = name.lastIndexOf("/");
  const extension = whole ?? findExtension(extensions, slash < 0 ? name : name.slice(0, slash));
  if (whole) return { extension, change: setExtensionEnabled(name, isOn) };

  const id = name.slice(slash + 1);
  if (id === ALL) return { extension, change: setEverythingExposed(extension, isOn) };
  const named = (wanted: string): boolean => extension.entries.some((entry) => entry.id === wanted);
  const entry = findEntry(extension, !named(id) && named(COMMAND_PREFIX + id) ? COMMAND_PREFIX + id : id);
  return { extension, change: setEntryExposed(extension, entry, isOn) };
}
