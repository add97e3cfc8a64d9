import { messageOf } from "../core/util/errors";
import type { JsonObject } from "../core/util/json";
import { LIMITS, MIB } from "../core/util/limits";
import { clip } from "../core/util/text";
import { createApi } from "./shim/api";
import type { Job, Notice, Outcome, Question } from "../core/messages/job";
import type { Run } from "./shim/run";
import type { Loader } from "./loader";
import { toJson } from "./result";

const MAX_ERROR_LENGTH = 50_000;
const LABELS: Record<Notice["kind"], string> = { toast: "Toast: ", failure: "Failure: ", hud: "HUD: ", effect: "" };

/** Loads a tool or command afresh, and runs it to its end. */
export async function execute(run: Run, loader: Loader): Promise<Outcome> {
  try {
    const result = await start(
      run,
      loader.load(run.job, () => createApi(run)),
    );
    await run.finishEffects();
    // An effect that failed unawaited is raised only once the microtasks have run.
    await new Promise(setImmediate);
    const images = run.images.length > 0 ? run.images : undefined;
    return { text: serialize(result), isError: false, notes: [...notesOf(run), ...run.notes], images };
  } catch (error) {
    return failure(run, error);
  }
}

export function failure(run: Run, error: unknown): Outcome {
  const text =
    error instanceof Error || typeof error === "string" ? messageOf(error) : `The tool threw ${messageOf(error)}`;
  const notes = [...notesOf(run), ...run.notes.filter((note) => !text.includes(note))];
  return { text: clip(text, MAX_ERROR_LENGTH), isError: true, notes };
}

async function start(run: Run, exports: JsonObject): Promise<unknown> {
  const { entry, input, isSignIn } = run.job;
  const main = exports.default ?? exports;
  if (entry.mode === "view" || entry.mode === "menu-bar") {
    const { driveView } = await import("./views/drive");
    return driveView(run, main, launchPropsOf(run.job));
  }

  if (typeof main !== "function") throw new Error(`${entry.file} exports no function. Reinstall the extension.`);
  if (entry.mode === "no-view") return void (await main(launchPropsOf(run.job)));

  // The confirmation gets a copy, so that the tool runs on the very input that was checked.
  const asked =
    typeof exports.confirmation === "function" && !isSignIn && (await exports.confirmation(structuredClone(input)));
  if (asked && !(await run.request("confirm", questionOf(asked, entry.title)))) {
    throw new Error(`The user declined, so ${entry.name} did not run.`);
  }
  return main(input);
}

/** Raycast gives an argument that was left out as empty text. */
function launchPropsOf({ entry, input }: Job): JsonObject {
  const blanks = Object.fromEntries(entry.arguments.map((name) => [name, ""]));
  return { launchType: "userInitiated", arguments: { ...blanks, ...Object(Object(input).arguments) } };
}

function questionOf({ message, info, style }: JsonObject, title: string): Question {
  const rows = (Array.isArray(info) ? info : []).filter((row) => (row?.value ?? "") !== "");
  return {
    title: message ? String(message) : `Run ${title}?`,
    details: rows.map(({ name, value }) => `${name}: ${value}`),
    isDestructive: style === "destructive",
  };
}

function serialize(result: unknown): string {
  const text = typeof result === "string" ? result : (toJson(result) ?? "Done.");
  // Measured as it travels, with its escapes. Short texts cannot reach the limit.
  const bytes = text.length * 6 < LIMITS.resultBytes ? text.length : Buffer.byteLength(JSON.stringify(text));
  if (bytes <= LIMITS.resultBytes) return text;
  const size = (bytes / MIB).toFixed(1);
  throw new Error(
    `The tool ran, but its result is ${size} MB and the limit is ${LIMITS.resultBytes / MIB} MB. Ask for less.`,
  );
}

/** A command's notices are its result. Of a tool's, only those that its result may not tell are kept. */
function notesOf({ job, notices }: Run): string[] {
  const finalHud = notices.findLast(({ kind }) => kind === "hud");
  const notes = notices
    .filter((notice) => job.entry.mode !== "tool" || notice.kind === "failure" || notice === finalHud)
    .map(({ kind, text }) => LABELS[kind] + text);
  return [...new Set(notes)];
}
