import { ProgramError, runAppleScript } from "../../core/system/programs";
import { Countdown } from "../../core/util/countdown";
import { LIMITS } from "../../core/util/limits";
import { unlessAborted } from "../../core/util/promises";
import { wellFormed } from "../../core/util/unicode";

export const DURATIONS = ["once", "session", "always"] as const;

/** A no, or a yes and how long it holds. */
export type Answer = "no" | (typeof DURATIONS)[number];

/** One way to ask the user. Gives `undefined` where it cannot, and the next way is tried. */
export type Asker = (text: string, signal: AbortSignal) => Promise<Answer | undefined>;

/** Why there is no answer, which is neither a yes nor a no. */
export interface Silence {
  why: string;
}

/** A dialog has three buttons at most, so how long to remember is a second one. */
const DIALOG = `on run argv
  activate
  set choice to button returned of (display dialog (item 1 of argv) with title "RayBridge" buttons {"Don't Allow", "Allow and Remember", "Allow"} default button 1 with icon caution)
  if choice is not "Allow and Remember" then return choice
  return button returned of (display dialog "For how long may this client use this tool or action without asking, whatever its input?" with title "RayBridge" buttons {"Once", "For This Session", "Always"} default button 1)
end run`;
const BUTTONS: Record<string, Answer> = {
  Allow: "once",
  Once: "once",
  "For This Session": "session",
  Always: "always",
};

const NEEDS = "This needs the user's confirmation, and";
const AWAY =
  " The question could not be asked in this client, so a dialog was shown on the Mac. The user can try again and answer it there, or use a client that can ask.";
const NOBODY = `${NEEDS} there is nobody to ask, so it did not go ahead. The client brought no answer, and no dialog could be shown on the Mac.`;

export const askWithDialog: Asker = async (text, signal) => {
  try {
    return BUTTONS[await runAppleScript(DIALOG, [text], { signal })] ?? "no";
  } catch (error) {
    // -128 is "user cancelled". Anything else means that there is no Mac, or no screen.
    return error instanceof ProgramError && error.message.includes("-128") ? "no" : undefined;
  }
};

/** Tries each way in turn. Throws only if `call` aborts, which takes the question down. */
export async function askUser(askers: Asker[], text: string, call: AbortSignal): Promise<Answer | Silence> {
  const asking = new AbortController();
  const giveUp = (): void => asking.abort(call.reason);
  const limit = new Countdown(LIMITS.confirmationMs, () => asking.abort("The question was not answered in time."));
  let current: Asker | undefined;
  call.addEventListener("abort", giveUp);
  try {
    call.throwIfAborted();
    for (current of askers) {
      const answer = await unlessAborted(asking.signal, current(wellFormed(text), asking.signal));
      if (answer !== undefined) return answer;
    }
    return { why: NOBODY };
  } catch (error) {
    if (call.aborted || !asking.signal.aborted) throw error;
    const late = `${NEEDS} none came in ${LIMITS.confirmationMs / 1000} seconds, so it did not go ahead.`;
    return { why: current === askWithDialog ? late + AWAY : late };
  } finally {
    limit.cancel();
    call.removeEventListener("abort", giveUp);
  }
}
