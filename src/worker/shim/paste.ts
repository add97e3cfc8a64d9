import { setTimeout as sleep } from "node:timers/promises";
import { runAppleScript } from "../../core/system/programs";
import { messageOf } from "../../core/util/errors";
import { isObject } from "../../core/util/json";
import { gate } from "../effects/gate";
import { lookUpFrontmost } from "./applications";
import type { Run } from "./run";

const PASTE = 'tell application "System Events" to keystroke "v" using command down';
/** After a dialog, it takes a moment until the app is in front again. */
const REFOCUS_MS = [0, 200, 500];

/** The text always goes to the client. The app in front is often the client's own terminal, so typing needs a yes. */
export async function paste(run: Run, text: string, copy: () => Promise<unknown>): Promise<void> {
  const tell = (what: string): void => run.note(`${what}: ${text}`);
  if (run.clipboard !== undefined || run.isWaiting || run.job.launch?.isBackground)
    return tell("Text to paste, not typed into any app");
  try {
    const app = await frontmostApp();
    const mayPaste = await run.link.request("mayPaste", app, text);
    if (!mayPaste) return tell("Text to paste, not typed since the user has not allowed that");
    if (app && !(await returnsToFront(app))) return tell(`Text to paste, not typed since ${app} is no longer in front`);
    await copy();
    await runAppleScript(PASTE);
    gate.report({ kind: "paste", application: app });
    tell(app ? `Pasted into ${app}` : "Pasted");
  } catch (error) {
    tell("Text to paste, not typed");
    throw run.refuse(new Error(messageOf(error)));
  }
}

async function returnsToFront(app: string): Promise<boolean> {
  for (const ms of REFOCUS_MS) {
    await sleep(ms);
    if ((await frontmostApp()) === app) return true;
  }
  return false;
}

async function frontmostApp(): Promise<string | undefined> {
  const app = await lookUpFrontmost().catch(() => undefined);
  return isObject(app) && typeof app.name === "string" ? app.name : undefined;
}
