// What the client is told when the user has not said yes.
import type { Extension } from "../../core/catalog/extension";
import { scrub } from "../../core/history/scrub";
import { wordWish } from "../../core/history/words";
import type { Outcome } from "../../core/messages/job";
import { clip, joinPresent, oneLine } from "../../core/util/text";
import type { ActUnderWay } from "./acts";
import type { Silence } from "./ask";
import { type Matter, Refusal } from "./policy";
import type { Setting } from "./question";

export const NOT_SAVED = "The user's answer could not be saved, so it held for this time only.";
export const WAITS =
  "The question waits in RayBridge's menu on the Mac, where the user can allow the same call for the next try.";

export function declined(setting: Setting, { action }: ActUnderWay, matter: Matter): Refusal {
  const message = {
    start: `The user declined, so "${action ?? setting.target.entry.title}" did not run.`,
    author: "The user declined, so nothing more was changed.",
    paste: "The user declined a paste, so nothing more was changed.",
    change: "The user declined, so nothing more was changed.",
  }[matter.kind];
  return new Refusal(joinPresent([message, wordHeld(setting, matter)], " "), matter.kind, true);
}

export function unanswered(
  setting: Setting,
  matter: Matter,
  { why }: Silence,
  advice: (string | false | undefined)[],
): Refusal {
  return new Refusal(joinPresent([why, ...advice, wordHeld(setting, matter)], " "), matter.kind, false);
}

export function unaskable({ kind }: Matter): Refusal {
  return new Refusal("This needs the user's confirmation, and they cannot be asked between calls.", kind, false);
}

export function wordDropped(setting: Setting, matter: Matter): string {
  return `The user allowed a change, but the extension had stopped waiting by then. ${wordHeld(setting, matter)}`;
}

export function wordStillBarred(setting: Setting, matter: Matter): string {
  return `What an earlier call began tried a change that it has no yes for. ${wordHeld(setting, matter)}`;
}

export function wordRetry(setting: Setting, matter: Matter, isAllowed: boolean): string {
  return `${wordDropped(setting, matter)}\nSend the same again${isAllowed ? ": their yes counts for it" : ""}.`;
}

/** Some clients decline for a user who never saw the question, so a no says how to get to a yes. */
export function withAdviceToAllow(outcome: Outcome, more: string | undefined): Outcome {
  const advice = joinPresent(["If the user wants it after all, they can answer yes next time.", more], " ");
  return outcome.isError
    ? { ...outcome, text: `${outcome.text} ${advice}` }
    : { ...outcome, notes: [...outcome.notes, advice] };
}

function wordHeld({ secrets }: Setting, matter: Matter): string | undefined {
  if (matter.kind !== "change") return undefined;
  return `Not done: ${clip(oneLine(wordWish(matter.effect, (text) => scrub(text, secrets))), 300)}`;
}

export function howToSkip({ name }: Extension): string {
  return `To allow it without asking, the user can choose "always" when asked, or set "confirm": "skip" for "${name}" in ~/.config/raybridge/tools.json.`;
}
