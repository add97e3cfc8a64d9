import { createInterface } from "node:readline/promises";
import { text as readAll } from "node:stream/consumers";
import { Bridge } from "../server/calls/bridge";
import { type Asker, askWithDialog } from "../server/approval/ask";
import { noExtensionsHint } from "../core/catalog/discover";
import { fullPicture } from "../core/messages/full-picture";
import { DEFAULT_OPTIONS } from "../core/settings/server-options";
import { exit, signalled } from "../core/system/exit";
import { tryParseJson } from "../core/util/json";
import { logToStderr } from "../core/system/log";
import { wellFormed } from "../core/util/unicode";
import type { Context, JsonFlag } from "./context";
import { timeoutFromEnvironment, UsageError } from "./flags";
import { printJson, printOutside } from "./output";

export async function call(
  context: Context,
  extension: string,
  tool: string,
  flags: JsonFlag & { input: string },
): Promise<never> {
  const input = tryParseJson(flags.input === "-" ? await readAll(process.stdin) : flags.input);
  if (input === undefined) throw new UsageError(`--input is not valid JSON. Write it as --input '{"name": "value"}'.`);

  const { timeoutSeconds } = { ...DEFAULT_OPTIONS, ...timeoutFromEnvironment() };
  const bridge = new Bridge({ ...context, log() {}, timeoutMs: timeoutSeconds * 1000 });
  const { installed, problems } = bridge.catalog;
  if (installed.length === 0) logToStderr(noExtensionsHint(context.paths));
  problems.filter((problem) => problem.includes(extension)).forEach(logToStderr);

  const interrupted = new AbortController();
  void signalled().then(() => interrupted.abort());

  const caller = {
    client: bridge.clients.default,
    owner: "terminal",
    askers: [askWithDialog, askOnTerminal],
    notify() {},
    signal: interrupted.signal,
  };
  const outcome = wellFormed(await bridge.call({ extension, tool, input }, caller));
  const { isError, notes, images, picture } = outcome;
  const text = picture && !isError ? JSON.stringify(fullPicture(picture)) : outcome.text;
  if (flags.json) printJson({ text, isError, notes, images });
  else {
    printOutside(isError ? process.stderr : process.stdout, text);
    notes.forEach((note) => printOutside(process.stderr, note));
  }
  return exit(isError ? 1 : 0, await bridge.close());
}

const askOnTerminal: Asker = async (text, signal) => {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    const closed = new Promise<string>((resolve) => terminal.once("close", () => resolve("")));
    const question = terminal.question(`${text}\nAllow? [y/N/session/always] `, { signal });
    const answer = (await Promise.race([question, closed])).trim().toLowerCase();
    if (answer === "session" || answer === "always") return answer;
    return /^y(es)?$/.test(answer) ? "once" : "no";
  } catch {
    return "no";
  } finally {
    terminal.close();
  }
};
