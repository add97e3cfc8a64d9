import { extensionFolders, thoseInUse } from "../../core/catalog/discover";
import { exposedEntries, exposesAllCommands, isEnabled } from "../../core/catalog/exposure";
import { type Entry, type Extension } from "../../core/catalog/extension";
import { readExtension } from "../../core/catalog/read-extension";
import type { Need } from "../../core/credentials/needs";
import { assessExtensions, type Readiness, usesDatabase } from "../../core/credentials/readiness";
import { stampOf } from "../../core/system/files";
import type { Flaw } from "../../core/settings/config-file";
import { lendingFile } from "../../core/settings/lending";
import type { Level } from "../../core/settings/levels";
import { sectionsFor } from "../../core/settings/preferences-file";
import { dataFolder } from "../../core/settings/paths";
import { ownLevelOf, settingsOf, type ToolsConfig } from "../../core/settings/tools-config";
import { isLendable, wordNeed } from "../needs";
import { readSettings, type Settings } from "../overview";
import { paths } from "../server";

/** What the menu knows of one extension's folder. It is kept in Raycast's cache, so it holds no preference values. */
export interface Summary extends Pick<Extension, "name" | "title" | "icon" | "folder" | "modifiedAt"> {
  /** Of its folder, and of everything else that this was made from. */
  stamps: Stamps;
  hasAllCommands: boolean;
  /** Its own, like each entry's. */
  level?: Level;
  /** What the extension as a whole needs, if it is exposed. */
  need?: { kind: Need["kind"]; words: string };
  /** A call of something that is exposed has failed for want of lending. */
  wouldBorrow: boolean;
  flaws: Flaw[];
  entries: (Pick<Entry, "id" | "name" | "title" | "mode"> & {
    isExposed: boolean;
    level?: Level;
    /** In words, if it is exposed. */
    need?: string;
  })[];
}

type Stamps = { files: string; settings: string };

/** Reads only the folders for which something has changed. The others keep their summary from `known`. */
export function readSummaries(known: Summary[]): { settings: Settings; summaries: Summary[] } {
  const byFolder = new Map(known.map((summary) => [summary.folder, summary]));
  const found = extensionFolders(paths).flatMap((folder) => {
    // Taken before reading, so that a change in between shows next time.
    const files = stampAll(folder, ["package.json", "tools"]);
    const summary = byFolder.get(folder);
    const outline: Summary | Extension | undefined = summary?.stamps.files === files ? summary : readExtension(folder);
    return outline ? [{ outline, files }] : [];
  });

  const settings = readSettings(thoseInUse(found.map(({ outline }) => outline)));
  const stampSettings = settingsStamper(settings);
  const summaries: Summary[] = [];
  const changed = new Map<Extension, Stamps>();
  for (const { outline, files } of found) {
    const stamps = { files, settings: stampSettings(outline.name) };
    if (!("stamps" in outline)) changed.set(outline, stamps);
    else if (outline.stamps.settings === stamps.settings) summaries.push(outline);
    else for (const extension of [readExtension(outline.folder) ?? []].flat()) changed.set(extension, stamps);
  }
  if (changed.size === 0) return { settings, summaries };

  const { config, preferences } = settings;
  for (const readiness of assessExtensions(paths, [...changed.keys()], config, preferences)) {
    const stamps = changed.get(readiness.extension);
    if (stamps) summaries.push(summarize(config, readiness, stamps));
  }
  return { settings, summaries };
}

/** Covers what a summary takes from outside its folder. */
function settingsStamper({ config, preferences, preferencesStamp }: Settings): (extension: string) => string {
  const common = [usesDatabase(paths), stampOf(lendingFile(paths))];
  return (name) =>
    JSON.stringify([
      { ...settingsOf(config, name), enabled: isEnabled(config, name) },
      sectionsFor(preferences, name).length > 0 && preferencesStamp,
      common,
      stampAll(dataFolder(paths, name), ["tokens"]),
    ]);
}

/** A folder's own stamp covers the files in it that are added, removed or written atomically. */
function stampAll(folder: string, names: string[]): string {
  return [folder, ...names.map((name) => `${folder}/${name}`)].map(stampOf).join();
}

function summarize(config: ToolsConfig, readiness: Readiness, stamps: Stamps): Summary {
  const { extension, need, needs, flaws } = readiness;
  const { name, title, icon, folder, modifiedAt } = extension;
  const exposed = exposedEntries(config, extension);
  const entries = extension.entries.map((entry) => {
    const isExposed = exposed.includes(entry);
    const own = isExposed ? needs.get(entry.id) : undefined;
    const { id, title, mode } = entry;
    return {
      id,
      name: entry.name,
      title,
      mode,
      isExposed,
      level: ownLevelOf(config, name, id),
      need: own && wordNeed(own),
    };
  });
  return {
    name,
    title,
    icon,
    folder,
    modifiedAt,
    stamps,
    hasAllCommands: exposesAllCommands(config, extension),
    level: ownLevelOf(config, name),
    need: need && exposed.length > 0 ? { kind: need.kind, words: wordNeed(need) } : undefined,
    wouldBorrow: exposed.some(({ id }) => isLendable(needs.get(id))),
    flaws,
    entries,
  };
}
