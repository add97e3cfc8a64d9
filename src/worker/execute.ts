import { isTool, isView } from "../core/catalog/extension";
import type { JsonObject } from "../core/util/json";
import { LIMITS, MIB } from "../core/util/limits";
import { createApi } from "./shim/api";
import type { CommandInput } from "../core/messages/command";
import type { Picture } from "../core/messages/picture";
import type { Outcome, Question } from "../core/messages/job";
import { launchPropsOf } from "./shim/launch";
import type { Run } from "./shim/run";
import { gate } from "./effects/gate";
import { awaitFirstChange, awaitLeftovers } from "./leftovers";
import type { Loader } from "./loader";
import { failure, success } from "./outcome";
import { resultToJson } from "./result";

/** Loads a tool or command afresh, and runs it to its result. */
export function execute(run: Run, loader: Loader): Promise<Outcome> {
  const load = (): JsonObject => loader.load(run.job, () => createApi(run));
  return conclude(run, async () =>
    isView(run.job.entry) ? { picture: await open(run, load) } : { value: await start(run, load()) },
  );
}

/** Takes a view that has waited to its next result. */
export function resume(run: Run, input: CommandInput): Promise<Outcome> {
  run.resume(input);
  return conclude(run, async () => ({ picture: await run.view?.goOn() }));
}

async function conclude(run: Run, work: () => Promise<{ value?: unknown; picture?: Picture }>): Promise<Outcome> {
  try {
    const { value, picture } = await work();
    const text = picture ? "" : await serialize(value);
    if (isTool(run.job.entry) && !run.job.isSignIn) await awaitFirstChange(run);
    checkSize(picture ? JSON.stringify(picture) : text);
    await run.finishEffects();
    // An effect that failed unawaited is raised only once the microtasks have run.
    await new Promise(setImmediate);
    run.throwIfFailed();
    if (run.job.entry.mode === "no-view") throwIfFailed(run);
    return success(run, { text, picture });
  } catch (error) {
    return failure(run, error);
  }
}

/** A toast is the only way that a command without a view has to say that it failed. */
function throwIfFailed({ journal, isReplaced }: Run): void {
  const last = journal.lastShown;
  if (last?.kind === "failure" && !isReplaced) throw new Error(`The command failed: ${last.text}`);
}

async function open(run: Run, load: () => JsonObject): Promise<Picture> {
  const { Driver } = await import("./views/drive");
  return new Driver(run, load).open();
}

async function start(run: Run, exports: JsonObject): Promise<unknown> {
  const { entry, input, isSignIn } = run.job;
  const main = exports.default ?? exports;
  if (typeof main !== "function") throw new Error(`${entry.file} exports no function. Reinstall the extension.`);
  if (run.job.seal === "rehearsal") {
    // A sign-in outlasts the work that an action does not await, so its rehearsal has to show that work too.
    try {
      return await main(entry.mode === "tool" ? input : launchPropsOf(run));
    } finally {
      await awaitLeftovers(run);
    }
  }
  if (entry.mode === "no-view") {
    await main(launchPropsOf(run));
    gate.abandon();
    return isSignIn ? undefined : awaitLeftovers(run);
  }

  // The confirmation gets a copy, so that the tool runs on the very input that was checked.
  const asked =
    typeof exports.confirmation === "function" && !isSignIn && (await exports.confirmation(structuredClone(input)));
  if (asked && !(await run.request("confirm", questionOf(asked, entry.title)))) {
    throw new Error(`The user declined, so ${entry.name} did not run.`);
  }
  const result = await main(input);
  gate.abandon();
  return result;
}

function questionOf({ message, info, style }: JsonObject, title: string): Question {
  const rows = (Array.isArray(info) ? info : []).filter((row) => (row?.value ?? "") !== "");
  return {
    title: message ? String(message) : `Run ${title}?`,
    details: rows.map(({ name, value }) => `${name}: ${value}`),
    isDestructive: style === "destructive",
  };
}

async function serialize(result: unknown): Promise<string> {
  return typeof result === "string" ? result : ((await resultToJson(result)) ?? "Done.");
}

function checkSize(text: string): void {
  // Measured as it travels, with its escapes. Short texts cannot reach the limit.
  const bytes = text.length * 6 < LIMITS.resultBytes ? text.length : Buffer.byteLength(JSON.stringify(text));
  if (bytes <= LIMITS.resultBytes) return;
  const size = (bytes / MIB).toFixed(1);
  throw new Error(
    `The tool ran, but its result is ${size} MB and the limit is ${LIMITS.resultBytes / MIB} MB. Ask for less.`,
  );
}
