import { inTurn, setEntryExposed, setEverythingExposed, setExtensionEnabled } from "../core/catalog/changes";
import { discoverExtensions } from "../core/catalog/discover";
import { countsOf, exposedEntries, exposedExtensions } from "../core/catalog/exposure";
import type { Extension } from "../core/catalog/extension";
import { findTargets, type Target } from "../core/catalog/target";
import {
  ALL,
  type ConfigChange,
  editToolsConfig,
  readToolsConfig,
  type ToolsConfig,
} from "../core/settings/tools-config";
import { count, oneLine, quoteForShell } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { print, printJson } from "./output";
import { warnIfUnasked } from "./unasked";

const EVERYTHING = `${ALL}/${ALL}`;

/** `enable` and `disable`. If one name is unknown, nothing changes. */
export function toggle({ paths }: Context, names: string[], isOn: boolean, { json }: JsonFlag): void {
  const { extensions } = discoverExtensions(paths);
  const targets = names.flatMap((name) => findTargets(extensions, name));
  editToolsConfig(paths, extensions, inTurn(targets.map((target) => changeOf(target, isOn))));

  const { config } = readToolsConfig(paths, extensions);
  const results = [...new Set(targets.map(({ extension }) => extension))].map((extension) => ({
    extension: extension.name,
    exposed: exposedEntries(config, extension).map(({ id }) => id),
  }));
  const isForAll = names.includes(ALL) || names.includes(EVERYTHING);
  if (json) printJson(results);
  else if (isForAll) print(describeAll(config, extensions, isOn));
  else for (const { extension, exposed } of results) print(describeOne(extension, exposed, isOn));
  if (isOn && isForAll) warnIfUnasked(config, extensions);
}

function changeOf({ extension, entry }: Target, isOn: boolean): ConfigChange {
  if (!entry) return setExtensionEnabled(extension.name, isOn);
  return entry === ALL ? setEverythingExposed(extension, isOn) : setEntryExposed(extension, entry, isOn);
}

function describeOne(extension: string, exposed: string[], isOn: boolean): string {
  const hint = isOn ? ` Turn on all that it has with: raybridge enable ${quoteForShell(`${extension}/${ALL}`)}` : "";
  return oneLine(`${extension} exposes ${exposed.length > 0 ? `${exposed.join(", ")}.` : `nothing.${hint}`}`);
}

function describeAll(config: ToolsConfig, installed: Extension[], isOn: boolean): string {
  const { extensions, tools } = countsOf(exposedExtensions(config, installed));
  const rest = countsOf(installed).tools - tools;
  const hint =
    isOn && rest > 0 ? ` Turn on the other ${rest}, commands too, with: raybridge enable '${EVERYTHING}'` : "";
  return `${count(tools, "tool")} exposed, from ${extensions} of ${count(installed.length, "extension")}.${hint}`;
}
