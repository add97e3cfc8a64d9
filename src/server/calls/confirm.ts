import type { Extension } from "../../core/catalog/extension";
import { LIMITS } from "../../core/util/limits";
import { ProgramError, runAppleScript } from "../../core/system/programs";
import { unlessAborted } from "../../core/util/promises";
import { clip, joinPresent, oneLine, printable } from "../../core/util/text";
import type { Outcome, Question } from "../../core/messages/job";

/** One way to ask the user. Gives `undefined` where it cannot, and the next way is tried. */
export type Asker = (text: string, signal: AbortSignal) => Promise<boolean | undefined>;

const DIALOG = `on run argv
  activate
  set answer to display dialog (item 1 of argv) with title "RayBridge" buttons {"Don't Allow", "Allow"} default button 1 with icon caution
  return button returned of answer
end run`;

const AWAY =
  "The question could not be asked in this client, so a dialog was shown on the Mac. The user can try again and answer it there, or use a client that can ask.";
const NO_SCREEN = "The client brought no answer, and no dialog could be shown on the Mac.";

export const askWithDialog: Asker = async (text, signal) => {
  try {
    return (await runAppleScript(DIALOG, [text], { signal })) === "Allow";
  } catch (error) {
    // -128 is "user cancelled". Anything else means that there is no Mac, or no screen.
    return error instanceof ProgramError && error.message.includes("-128") ? false : undefined;
  }
};

/** The user's answer. Throws if there is none, since that is neither a yes nor a no. */
export async function askUser(
  askers: Asker[],
  extension: Extension,
  text: string,
  call: AbortSignal,
): Promise<boolean> {
  const asking = new AbortController();
  let current: Asker | undefined;
  const timeOut = (): void => {
    const fact = `none came in ${LIMITS.confirmationMs / 1000} seconds`;
    asking.abort(unanswered(extension, fact, current === askWithDialog && AWAY));
  };
  const timer = setTimeout(timeOut, LIMITS.confirmationMs);
  const giveUp = (): void => asking.abort(call.reason);
  call.addEventListener("abort", giveUp);
  try {
    call.throwIfAborted();
    for (current of askers) {
      const answer = await unlessAborted(asking.signal, current(text, asking.signal));
      if (answer !== undefined) return answer;
    }
    throw unanswered(extension, "there is nobody to ask", NO_SCREEN);
  } finally {
    clearTimeout(timer);
    call.removeEventListener("abort", giveUp);
  }
}

/** Some clients decline for a user who never saw the question, so a no says how to get to a yes. */
export function withAdviceToAllow(outcome: Outcome, extension: Extension): Outcome {
  const advice = `If the user wants it after all, they can answer yes next time. ${howToSkip(extension)}`;
  return outcome.isError
    ? { ...outcome, text: `${outcome.text} ${advice}` }
    : { ...outcome, notes: [...outcome.notes, advice] };
}

function unanswered(extension: Extension, fact: string, explanation: string | false): Error {
  const head = `This needs the user's confirmation, and ${fact}, so it did not go ahead.`;
  return new Error(joinPresent([head, explanation, howToSkip(extension)], " "));
}

function howToSkip({ name }: Extension): string {
  return `To allow it without asking, the user can turn off "Ask for Confirmation" in RayBridge's menu, or set "confirm": "skip" for "${name}" in ~/.config/raybridge/tools.json.`;
}

/** Each detail is one line, so that a value which the model chose cannot pose as another. */
export function wordQuestion(extension: Extension, { title, details, isDestructive }: Question): string {
  const lines = [
    `${oneLine(extension.title)}: ${clip(printable(title), 1000)}`,
    ...details.slice(0, 30).map((detail) => clip(oneLine(detail), 500)),
  ];
  return [...lines, ...(isDestructive ? ["This is marked as destructive."] : [])].join("\n");
}
