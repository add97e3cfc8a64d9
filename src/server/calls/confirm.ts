import type { Extension } from "../../core/catalog/extension";
import { LIMITS } from "../../core/util/limits";
import { ProgramError, runAppleScript } from "../../core/system/programs";
import { unlessAborted } from "../../core/util/promises";
import { clip, oneLine, printable } from "../../core/util/text";
import type { Question } from "../../core/messages/job";

/** One way to ask the user. Gives `undefined` where it cannot, and the next way is tried. */
export type Asker = (text: string, signal: AbortSignal) => Promise<boolean | undefined>;

const DIALOG = `on run argv
  activate
  set answer to display dialog (item 1 of argv) with title "RayBridge" buttons {"Don't Allow", "Allow"} default button 1 with icon caution
  return button returned of answer
end run`;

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
  const advice = `To allow it without asking, the user can turn off "Ask for Confirmation" in RayBridge's menu, or set "confirm": "skip" for "${extension.name}" in ~/.config/raybridge/tools.json.`;
  const asking = new AbortController();
  const seconds = LIMITS.confirmationMs / 1000;
  const timeout = new Error(
    `This needs the user's confirmation, and none came in ${seconds} seconds, so it did not go ahead. ${advice}`,
  );
  const timer = setTimeout(() => asking.abort(timeout), LIMITS.confirmationMs);
  const giveUp = (): void => asking.abort(call.reason);
  call.addEventListener("abort", giveUp);
  try {
    call.throwIfAborted();
    for (const ask of askers) {
      const answer = await unlessAborted(asking.signal, ask(text, asking.signal));
      if (answer !== undefined) return answer;
    }
    throw new Error(
      `This needs the user's confirmation, and there is nobody to ask, so it did not go ahead. ${advice}`,
    );
  } finally {
    clearTimeout(timer);
    call.removeEventListener("abort", giveUp);
  }
}

/** Each detail is one line, so that a value which the model chose cannot pose as another. */
export function wordQuestion(extension: Extension, { title, details, isDestructive }: Question): string {
  const lines = [
    `${oneLine(extension.title)}: ${clip(printable(title), 1000)}`,
    ...details.slice(0, 30).map((detail) => clip(oneLine(detail), 500)),
  ];
  return [...lines, ...(isDestructive ? ["This is marked as destructive."] : [])].join("\n");
}
