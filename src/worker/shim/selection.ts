import { messageOf } from "../../core/util/errors";
import { runAutomation } from "../../core/system/programs";
import type { Run } from "./run";
import { usageOf } from "./usage";

const FINDER_SELECTION = `
  const finder = Application("Finder");
  if (!finder.frontmost()) throw new Error("Finder isn't the frontmost application");
  return finder.selection().map((item) => ({ path: $.NSURL.URLWithString(item.url()).path.js }));`;

const WANTS = {
  clipboard: `The command looked for text on the clipboard, and found none. If it needed some, pass "text".`,
  text: `The command looked for selected text, and found none. If it needed some, pass "text".`,
  files: `The command looked for files selected in Finder, and found none. If it needed some, pass "files".`,
};

interface SelectionApi {
  getSelectedText(): Promise<unknown>;
  getSelectedFinderItems(): Promise<unknown>;
}

/** What the user has selected, unless the client has given a stand-in. */
export function createSelection(run: Run, readSelectedText: () => Promise<unknown>): SelectionApi {
  return {
    async getSelectedText() {
      usageOf(run).standIns.add("text");
      return run.input.text ?? fromMac(run, "text", readSelectedText);
    },
    async getSelectedFinderItems() {
      usageOf(run).standIns.add("files");
      return run.input.files?.map((path) => ({ path })) ?? fromMac(run, "files", () => runAutomation(FINDER_SELECTION));
    },
  };
}

/** Reads what a client could have given instead. If there is nothing, a command's result says what to pass. */
export function fromMac<T>(run: Run, wanted: keyof typeof WANTS, read: () => Promise<T>): Promise<T> {
  const advice = run.job.entry.mode === "tool" ? undefined : WANTS[wanted];
  // A form looks for something to start with, which is no matter to a client that fills it in.
  const isWorthTelling = !run.input.steps?.some(({ values }) => values);
  return run.perform(async () => {
    try {
      const found = await read();
      if (advice && isWorthTelling && isEmpty(found)) run.note(advice);
      return found;
    } catch (error) {
      if (isWorthTelling) run.note(advice ?? messageOf(error));
      throw new Error(advice ? `${advice} (${messageOf(error)})` : messageOf(error));
    }
  });
}

function isEmpty(found: unknown): boolean {
  return Array.isArray(found) ? found.length === 0 : !found;
}
