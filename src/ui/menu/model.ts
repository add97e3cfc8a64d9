import { thoseInUse } from "../../core/catalog/discover";
import type { Flaw } from "../../core/settings/config-file";
import type { Level } from "../../core/settings/levels";
import { shouldOfferChanges } from "../../core/settings/offer";
import { levelOf, type Mode } from "../../core/settings/tools-config";
import { count } from "../../core/util/text";
import { awaitsFirstStart } from "../first-start";
import { type Unasked, unaskedAmong } from "../levels";
import type { BrokenFile } from "../overview";
import { paths } from "../server";
import { readSummaries, type Summary } from "./summaries";
import { withDistinctTitles } from "./titles";

/** What the menu shows of the catalog. */
export interface MenuModel {
  mode: Mode;
  /** For all extensions. */
  level: Level;
  offersChanges: boolean;
  unasked: Unasked;
  broken: BrokenFile[];
  flaws: Flaw[];
  summaries: Summary[];
}

/** Gives `known` back if nothing has changed since it was read. */
export function readMenuModel(known?: MenuModel): MenuModel {
  const { settings, summaries } = readSummaries(known?.summaries ?? []);
  const { config, broken } = settings;
  const flaws = [...settings.flaws, ...thoseInUse(summaries).flatMap((summary) => summary.flaws)];
  const isReadable = !broken.some(({ file }) => file === paths.tools);
  const general = {
    mode: config.mode,
    level: levelOf(config),
    offersChanges: isReadable && shouldOfferChanges(paths, config) && !awaitsFirstStart(paths),
    unasked: unaskedAmong(config, thoseInUse(summaries)),
    broken,
    flaws,
  };
  const isSame =
    JSON.stringify({ ...known, summaries: undefined }) === JSON.stringify(general) &&
    known?.summaries.length === summaries.length &&
    summaries.every((summary) => known.summaries.includes(summary));
  return isSame ? known : { ...general, summaries };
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
