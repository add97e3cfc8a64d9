import { runAppleScript } from "../../../core/system/programs";
import { LIMITS } from "../../../core/util/limits";
import { askWithDialog } from "../../../server/approval/ask";
import { Doubt, type Step } from "./step";

const NOTICE = `activate
display dialog "RayBridge is checking that it can ask you. This closes by itself." with title "RayBridge" buttons {"OK"} giving up after 2`;
const QUESTION =
  'RayBridge is checking that your answers reach it. Choose "Allow and Remember", and then "Always". Nothing is allowed or stored.';
const ANSWER_MS = 30_000;

export const DIALOGS: Step[] = [
  {
    subject: "Dialog",
    fix: "Check again while you are logged in at this Mac's screen. Until then, only a client can ask for confirmation.",
    async run() {
      await showNotice();
      return "a confirmation can be shown";
    },
  },
  {
    subject: "Remembering",
    fix: "Check again, and answer as the dialog says. If that does not help, report it with this output.",
    async run() {
      const signal = AbortSignal.timeout(ANSWER_MS);
      const answer = await askWithDialog(QUESTION, signal);
      if (answer === "always") return "the dialog that calls use offers to remember, and its answer comes back";
      if (answer) throw new Doubt(`the answer that came back is "${answer}", and not "always"`);
      if (signal.aborted) throw new Doubt("not checked, since the dialog was not answered");
      await showNotice().catch(() => Promise.reject(new Doubt("not checked, since no dialog can be shown")));
      throw new Error("Other dialogs can be shown, but not the one that calls use.");
    },
  },
];

function showNotice(): Promise<string> {
  return runAppleScript(NOTICE, [], { signal: AbortSignal.timeout(LIMITS.confirmationMs) });
}
