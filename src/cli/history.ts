import { ANSWERS, describeAction, describeEffect, type HistoryEntry } from "../core/history/entry";
import { clearHistory, isHistoryOn, readHistory, setHistoryOn } from "../core/history/history";
import { clip, count, joinPresent, oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { UsageError } from "./flags";
import { paint, print, printJson } from "./output";

export interface HistoryFlags extends JsonFlag {
  client?: string;
  limit?: string;
  clear?: boolean;
  on?: boolean;
  off?: boolean;
}

/** For a person. `--json` gives all. */
const DEFAULT_LIMIT = 20;
const OFF = "The history is off. `raybridge history --on` turns it on.";

export function history({ paths }: Context, flags: HistoryFlags): void {
  const { client, json, clear, on, off } = flags;
  if (on && off) throw new UsageError("Give --on or --off, not both.");
  if (clear && client !== undefined) throw new UsageError("--clear removes every client's calls. Leave out --client.");
  const limit = limitOf(flags);
  if (on || off) setHistoryOn(paths, !off);
  if (clear) clearHistory(paths);

  const isOn = isHistoryOn(paths);
  if (json) return printJson({ calls: readHistory(paths, { client, limit }), isOn });
  if (clear || on || off)
    return print(joinPresent([clear && "The history was cleared.", isOn ? on && "The history is on." : OFF], " "));

  const calls = readHistory(paths, { client, limit: limit + 1 });
  calls.slice(0, limit).forEach(show);
  if (calls.length === 0) print(oneLine(`No calls${client === undefined ? "" : ` by "${client}"`} are on record.`));
  if (calls.length > limit) print(paint("dim", "There are older calls. --limit shows more."));
  if (!isOn) print(OFF);
}

function limitOf({ limit, json }: HistoryFlags): number {
  if (limit === undefined) return json ? Infinity : DEFAULT_LIMIT;
  if (/^[1-9]\d*$/.test(limit)) return Number(limit);
  throw new UsageError(`--limit takes a number of calls, such as 50, and got "${limit}".`);
}

function show(entry: HistoryEntry): void {
  const { at, client, extension, tool, launchedBy, input, actions, effects, moreEffects, questions, outcome } = entry;
  const name = paint("bold", oneLine(`${extension}/${tool}`));
  const time = new Date(at).toLocaleString("sv");
  print(
    `${paint("dim", time)} ${name} ${paint(outcome === "ok" ? "green" : "yellow", outcome)}, by ${oneLine(client)}`,
  );

  const given = JSON.stringify(input ?? {});
  const lines = [
    launchedBy && `Launched by ${launchedBy}`,
    given !== "{}" && `Input: ${clip(given, 500)}`,
    ...actions.map((action) => `Action: ${describeAction(action)}`),
    ...questions.map(({ text, answer }) => `${ANSWERS[answer]}: ${text}`),
    ...effects.map((effect) => `${effect.isChange ? "Change" : "Effect"}: ${describeEffect(effect)}`),
    moreEffects !== undefined && `And ${count(moreEffects, "more effect")}`,
  ];
  for (const line of lines) if (line) print(`    ${oneLine(line)}`);
}
