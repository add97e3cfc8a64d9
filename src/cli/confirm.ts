import { inTurn, setLevel } from "../core/catalog/changes";
import { discoverExtensions } from "../core/catalog/discover";
import type { Extension } from "../core/catalog/extension";
import { findTargets, type Target } from "../core/catalog/target";
import { itemOf } from "../core/clients/share";
import { type Level, LEVEL_MEANINGS } from "../core/settings/levels";
import {
  ALL,
  type ConfigChange,
  editToolsConfig,
  ownLevelOf,
  readToolsConfig,
  type ToolsConfig,
} from "../core/settings/tools-config";
import { oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { print, printJson } from "./output";

/** Sets a level for what is named, or for all. If one name is unknown, nothing changes. */
export function confirm({ paths }: Context, level: Level, names: string[], { json }: JsonFlag): void {
  const { extensions } = discoverExtensions(paths);
  const targets = names.flatMap((name) => findTargets(extensions, name));
  const isForAll = names.length === 0;
  editToolsConfig(paths, extensions, isForAll ? setLevel(level) : inTurn(targets.map((one) => changeOf(one, level))));

  const { config } = readToolsConfig(paths, extensions);
  const covered = isForAll ? extensions : targets.flatMap(({ extension, entry }) => (entry ? [] : extension));
  const exceptions = covered.flatMap((extension) => ownLevels(config, extension)).filter(([, own]) => own !== level);
  const named = targets.map(({ extension, entry }) =>
    typeof entry === "object" ? itemOf(extension, entry) : extension.name,
  );
  if (json) return printJson({ level, for: isForAll ? "all" : named, except: Object.fromEntries(exceptions) });

  const scope = isForAll ? "all extensions" : named.join(", ");
  print(oneLine(`The level for ${scope} is "${level}": RayBridge asks ${LEVEL_MEANINGS[level]}.`));
  if (exceptions.length > 0)
    print(oneLine(`These keep their own: ${exceptions.map(([name, own]) => `${name} (${own})`).join(", ")}.`));
}

/** `extension/*` also takes away the levels that its tools and commands have of their own. */
function changeOf({ extension: { name, entries }, entry }: Target, level: Level): ConfigChange {
  if (entry !== ALL) return setLevel(level, name, entry?.id);
  return inTurn([setLevel(level, name), ...entries.map(({ id }) => setLevel(undefined, name, id))]);
}

function ownLevels(config: ToolsConfig, extension: Extension): [name: string, level: Level][] {
  return [undefined, ...extension.entries].flatMap((entry): [string, Level][] => {
    const level = ownLevelOf(config, extension.name, entry?.id);
    return level ? [[entry ? itemOf(extension, entry) : extension.name, level]] : [];
  });
}
