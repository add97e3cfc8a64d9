import { setEntryExposed, setEverythingExposed, setExtensionEnabled } from "../core/catalog/changes";
import { discoverExtensions } from "../core/catalog/discover";
import { exposedEntries } from "../core/catalog/exposure";
import { findTarget, type Target } from "../core/catalog/target";
import { ALL, type ConfigChange, editToolsConfig, readToolsConfig } from "../core/settings/tools-config";
import { oneLine, quoteForShell } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { print, printJson } from "./output";

/** `enable` and `disable`. If one name is unknown, nothing changes. */
export function toggle({ paths }: Context, names: string[], isOn: boolean, { json }: JsonFlag): void {
  const { extensions } = discoverExtensions(paths);
  const targets = names.map((name) => findTarget(extensions, name));
  editToolsConfig(paths, extensions, (config) =>
    targets.reduce((changed, target) => changeOf(target, isOn)(changed), config),
  );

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

function changeOf({ extension, entry }: Target, isOn: boolean): ConfigChange {
  if (!entry) return setExtensionEnabled(extension.name, isOn);
  return entry === ALL ? setEverythingExposed(extension, isOn) : setEntryExposed(extension, entry, isOn);
}
