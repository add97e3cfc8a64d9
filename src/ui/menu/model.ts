import { thoseInUse } from "../../core/catalog/discover";
import type { Flaw } from "../../core/settings/config-file";
import type { Mode } from "../../core/settings/tools-config";
import { count } from "../../core/util/text";
import type { BrokenFile } from "../overview";
import { readSummaries, type Summary } from "./summaries";
import { withDistinctTitles } from "./titles";

/** What the menu shows of the catalog. */
export interface MenuModel {
  mode: Mode;
  broken: BrokenFile[];
  flaws: Flaw[];
  summaries: Summary[];
}

/** Gives `known` back if nothing has changed since it was read. */
export function readMenuModel(known?: MenuModel): MenuModel {
  const { settings, summaries } = readSummaries(known?.summaries ?? []);
  const { config, broken } = settings;
  const flaws = [...settings.flaws, ...thoseInUse(summaries).flatMap((summary) => summary.flaws)];
  const isSame =
    known?.mode === config.mode &&
    JSON.stringify([known.broken, known.flaws]) === JSON.stringify([broken, flaws]) &&
    known.summaries.length === summaries.length &&
    summaries.every((summary) => known.summaries.includes(summary));
  return isSame ? known : { mode: config.mode, broken, flaws, summaries };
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
