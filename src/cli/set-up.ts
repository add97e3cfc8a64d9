import type { Extension } from "../core/catalog/extension";
import { describeNeed, type Need } from "../core/credentials/needs";
import { assessExtensions, type Readiness } from "../core/credentials/readiness";
import type { Flaw } from "../core/settings/config-file";
import type { Paths } from "../core/settings/paths";
import { NO_PREFERENCES, readPreferencesFile } from "../core/settings/preferences-file";
import type { ToolsConfig } from "../core/settings/tools-config";
import { exposedEntries } from "../core/catalog/exposure";
import { messageOf } from "../core/util/errors";

/** How far the extensions are set up, and what is wrong with preferences.json. */
export interface SetUp {
  extensions: Readiness[];
  /** Why the file cannot be read. It then counts as empty. */
  error?: string;
  flaws: Flaw[];
}

export function readSetUp(paths: Paths, installed: Extension[], config: ToolsConfig): SetUp {
  const { value: file = NO_PREFERENCES, error } = tryReading(() => readPreferencesFile(paths, installed));
  const extensions = assessExtensions(paths, installed, config, file);
  return { extensions, error, flaws: [...file.flaws, ...extensions.flatMap(({ flaws }) => flaws)] };
}

export function tryReading<T>(read: () => T): { value?: T; error?: string } {
  try {
    return { value: read() };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** What the extension needs, or else what a few of its exposed tools and commands do. */
export function describeNeeds(config: ToolsConfig, { extension, need, needs }: Readiness): string {
  if (need) return `needs ${describeNeed(need)}`;
  const some = exposedEntries(config, extension).flatMap(({ id }): Need | [] => needs.get(id) ?? []);
  const wanted = [...new Set(some.map(describeNeed))].join(", or ");
  return wanted && `${some.length} of them ${some.length === 1 ? "needs" : "need"} ${wanted}`;
}
