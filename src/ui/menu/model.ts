import { thoseInUse } from "../../core/catalog/discover";
import type { Mode } from "../../core/settings/tools-config";
import { count } from "../../core/util/text";
import { type BrokenFile, readSettings } from "../overview";
import { readSummaries, type Summary } from "./summaries";
import { withDistinctTitles } from "./titles";

/** What the menu shows of the catalog. */
export interface MenuModel {
  mode: Mode;
  broken: BrokenFile[];
  summaries: Summary[];
}

/** Gives `known` back if nothing has changed since it was read. */
export function readMenuModel(known?: MenuModel): MenuModel {
  const settings = readSettings();
  const { config, broken } = settings;
  const summaries = readSummaries(settings, known?.summaries ?? []);
  const isSame =
    known?.mode === config.mode &&
    JSON.stringify(known.broken) === JSON.stringify(broken) &&
    known.summaries.length === summaries.length &&
    summaries.every((summary) => known.summaries.includes(summary));
  return isSame ? known : { mode: config.mode, broken, summaries };
}

export function shownExtensions({ summaries }: MenuModel): Summary[] {
  const shown = thoseInUse(summaries).filter(({ entries }) => entries.length > 0);
  return withDistinctTitles(shown, ({ name }) => name);
}

export function exposedCount({ entries }: Summary): number {
  return entries.filter(({ isExposed }) => isExposed).length;
}

export function describeExposed({ summaries }: MenuModel): string {
  const counts = thoseInUse(summaries).map(exposedCount).filter(Boolean);
  const tools = counts.reduce((sum, one) => sum + one, 0);
  return `${count(tools, "tool")} from ${count(counts.length, "extension")}`;
}
