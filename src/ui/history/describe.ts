import type { WaitingQuestion } from "../../core/approvals/questions";
import { describeSubject } from "../../core/approvals/subject";
import {
  ANSWERS,
  describeAction,
  describeEffect,
  type HistoryEntry,
  type RecordedEffect,
} from "../../core/history/entry";
import { joinPresent, oneLine } from "../../core/util/text";
import { codeBlock, plain, plainLine, section } from "../markdown";

/** One call as Markdown. */
export function describeCall(entry: HistoryEntry): string {
  const { at, durationMs, client, launchedBy, input, actions, effects, moreEffects, questions, outcome } = entry;
  const lines = (some: RecordedEffect[]): string[] => some.map((effect) => plainLine(describeEffect(effect)));
  const changes = effects.filter(({ isChange }) => isChange);
  const facts = [
    `**Outcome:** ${outcome}, after ${durationMs} ms`,
    `**Client:** ${plainLine(client)}`,
    `**When:** ${plain(new Date(at).toLocaleString())}`,
    launchedBy && `**Launched by:** ${plainLine(launchedBy)}`,
  ];
  return joinPresent(
    [
      `## ${plainLine(describeSubject(entry))}`,
      joinPresent(facts, "  \n"),
      input !== undefined && `### Input\n\n${codeBlock(JSON.stringify(input, null, 2), "json")}`,
      section("Actions", actions.map(describeAction).map(plainLine)),
      section("Changes", lines(changes)) || "No change is on record.",
      section("Other Effects", lines(effects.filter(({ isChange }) => !isChange))),
      !!moreEffects && `There was no room for ${moreEffects} more.`,
      questions.length > 0 && "### Questions",
      ...questions.map(({ text, answer }) => `${codeBlock(text)}\n\n**${ANSWERS[answer]}**`),
    ],
    "\n\n",
  );
}

export function describeQuestion({ client, at, text }: WaitingQuestion): string {
  const when = plain(new Date(at).toLocaleString());
  return `## Nobody answered this\n\nIt was asked for ${plainLine(client)}, on ${when}.\n\n${plain(text)}`;
}

/** Whether each word of a search is somewhere in what the call's detail shows. */
export function matches(entry: HistoryEntry, search: string): boolean {
  const { client, outcome, input, actions, effects } = entry;
  const parts = [describeSubject(entry), client, outcome, JSON.stringify(input)];
  const text = [...parts, ...actions.map(describeAction), ...effects.map(describeEffect)].join("\n").toLowerCase();
  return oneLine(search)
    .toLowerCase()
    .split(" ")
    .every((word) => text.includes(word));
}
