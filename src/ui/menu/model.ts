import { countsOf, exposedEntries, exposedExtensions, isEnabled, isExposed } from "../../catalog/exposure";
import { isTool } from "../../catalog/extension";
import { needsSetUp, type Readiness } from "../../credentials/readiness";
import { type Mode, settingsOf, type ToolsConfig } from "../../settings/tools-config";
import { clip, oneLine } from "../../shared/text";
import { type BrokenFile, overviewStamp, readOverview, STATE_TITLES } from "../overview";

/** What the menu shows of the catalog. It is kept in Raycast's cache, so it holds no preference values. */
export interface MenuModel {
  /** What `overviewStamp` gave when this was read. */
  stamp: string;
  mode: Mode;
  counts: { extensions: number; tools: number };
  extensions: MenuExtension[];
  broken: BrokenFile[];
}

export interface MenuExtension {
  name: string;
  title: string;
  icon?: string;
  isEnabled: boolean;
  asksFirst: boolean;
  /** What it needs, if it is exposed and not ready. */
  need?: string;
  entries: { id: string; title: string; isTool: boolean; isExposed: boolean }[];
}

const MAX_TITLE_LENGTH = 60;

/** Gives `known` back if nothing has changed since it was read. */
export function readMenuModel(known?: MenuModel): MenuModel {
  const stamp = overviewStamp();
  if (known?.stamp === stamp) return known;

  const { config, extensions, broken } = readOverview();
  // An extension without tools has a place here once one of its commands is chosen.
  const shown = extensions.filter(
    ({ extension }) => extension.entries.some(isTool) || settingsOf(config, extension.name).commands.length > 0,
  );
  const installed = shown.map(({ extension }) => extension);
  const described = shown.map((readiness) => describe(config, readiness));
  return {
    stamp,
    mode: config.mode,
    counts: countsOf(exposedExtensions(config, installed)),
    extensions: withDistinctTitles(described, ({ name }) => name),
    broken,
  };
}

function describe(config: ToolsConfig, readiness: Readiness): MenuExtension {
  const { extension, state } = readiness;
  const { name, title, icon } = extension;
  const entries = extension.entries.map((entry) => ({
    id: entry.id,
    title: entry.title,
    isTool: isTool(entry),
    isExposed: isExposed(config, extension, entry),
  }));
  return {
    name,
    title,
    icon,
    isEnabled: isEnabled(config, name),
    asksFirst: settingsOf(config, name).confirm === "ask",
    need: needsSetUp(readiness) && exposedEntries(config, extension).length > 0 ? STATE_TITLES[state] : undefined,
    entries: withDistinctTitles(entries, ({ id }) => id),
  };
}

/** Raycast confuses the actions of siblings that look the same. */
function withDistinctTitles<T extends { title: string }>(items: T[], idOf: (item: T) => string): T[] {
  const titled = items.map((item) => ({ ...item, title: clip(oneLine(item.title), MAX_TITLE_LENGTH) }));
  const uses = new Map<string, number>();
  titled.forEach(({ title }) => uses.set(title, (uses.get(title) ?? 0) + 1));
  return titled.map((item) =>
    uses.get(item.title) === 1 ? item : { ...item, title: `${item.title} (${oneLine(idOf(item))})` },
  );
}
