import { extensionFolders } from "../../core/catalog/discover";
import { isEnabled, isExposed } from "../../core/catalog/exposure";
import { type Extension, isTool } from "../../core/catalog/extension";
import { readExtension } from "../../core/catalog/read-extension";
import { assessExtensions, needsSetUp, type Readiness, usesDatabase } from "../../core/credentials/readiness";
import { stampOf } from "../../core/system/files";
import { dataFolder } from "../../core/settings/paths";
import { settingsOf, type ToolsConfig } from "../../core/settings/tools-config";
import { type Settings, STATE_TITLES } from "../overview";
import { paths } from "../server";
import { withDistinctTitles } from "./titles";

/** What the menu knows of one extension's folder. It is kept in Raycast's cache, so it holds no preference values. */
export interface Summary extends Pick<Extension, "name" | "title" | "icon" | "folder" | "modifiedAt"> {
  /** Of everything that this was made from. */
  stamp: string;
  isEnabled: boolean;
  asksFirst: boolean;
  /** What it needs, if it is exposed and not ready. */
  need?: string;
  /** Empty if it has no place in the menu. */
  entries: { id: string; title: string; isTool: boolean; isExposed: boolean }[];
}

/** Reads only the folders for which something has changed. The others keep their summary from `known`. */
export function readSummaries(settings: Settings, known: Summary[]): Summary[] {
  const byFolder = new Map(known.map((summary) => [summary.folder, summary]));
  const stampSettings = settingsStamper(settings);
  const kept: Summary[] = [];
  const changed = new Map<Extension, string>();

  for (const folder of extensionFolders(paths)) {
    // Taken before reading, so that a change in between shows next time.
    const files = stampAll(folder, ["package.json", "tools"]);
    const summary = byFolder.get(folder);
    if (summary && summary.stamp === files + stampSettings(summary.name)) {
      kept.push(summary);
    } else {
      const extension = readExtension(folder);
      if (extension) changed.set(extension, files + stampSettings(extension.name));
    }
  }
  if (changed.size === 0) return kept;

  const { config, preferences } = settings;
  const assessed = assessExtensions(paths, [...changed.keys()], config, preferences);
  return [...kept, ...assessed.map((one) => summarize(config, one, changed.get(one.extension) ?? ""))];
}

/** Covers what a summary takes from outside its folder. */
function settingsStamper({ config, preferences, preferencesStamp }: Settings): (extension: string) => string {
  const hasDatabase = usesDatabase(paths);
  return (name) =>
    JSON.stringify([
      { ...settingsOf(config, name), enabled: isEnabled(config, name) },
      preferences.has(name) && preferencesStamp,
      hasDatabase,
      stampAll(dataFolder(paths, name), ["tokens"]),
    ]);
}

/** A folder's own stamp covers the files in it that are added, removed or written atomically. */
function stampAll(folder: string, names: string[]): string {
  return [folder, ...names.map((name) => `${folder}/${name}`)].map(stampOf).join();
}

function summarize(config: ToolsConfig, readiness: Readiness, stamp: string): Summary {
  const { extension, state } = readiness;
  const { name, title, icon, folder, modifiedAt } = extension;
  const { commands, confirm } = settingsOf(config, name);
  // An extension without tools has a place here once one of its commands is chosen.
  const shown = extension.entries.some(isTool) || commands.length > 0 ? extension.entries : [];
  const entries = shown.map((entry) => ({
    id: entry.id,
    title: entry.title,
    isTool: isTool(entry),
    isExposed: isExposed(config, extension, entry),
  }));
  return {
    name,
    title,
    icon,
    folder,
    modifiedAt,
    stamp,
    isEnabled: isEnabled(config, name),
    asksFirst: confirm === "ask",
    need: needsSetUp(readiness) && entries.some(({ isExposed }) => isExposed) ? STATE_TITLES[state] : undefined,
    entries: withDistinctTitles(entries, ({ id }) => id),
  };
}
