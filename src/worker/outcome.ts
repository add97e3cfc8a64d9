import type { Notice, Outcome } from "../core/messages/job";
import type { Picture } from "../core/messages/picture";
import { messageOf } from "../core/util/errors";
import { clip } from "../core/util/text";
import { withReactErrorsInWords } from "./react-errors";
import { concludeCall } from "./shim/conclusion";
import type { Run } from "./shim/run";

const MAX_ERROR_LENGTH = 50_000;
const LABELS: Record<Notice["kind"], string> = { toast: "Toast: ", failure: "Failure: ", hud: "HUD: ", effect: "" };

export function success(run: Run, result: { text: string; picture?: Picture }): Outcome {
  const read = concludeCall(run, result.picture);
  const images = run.images.length > 0 ? run.images : undefined;
  return { ...result, isError: false, notes: notesOf(run), images, read };
}

export function failure(run: Run, error: unknown): Outcome {
  const words =
    error instanceof Error || typeof error === "string" ? messageOf(error) : `The tool threw ${messageOf(error)}`;
  const text = clip(withReactErrorsInWords(words), MAX_ERROR_LENGTH);
  const wayOn = run.canWait ? `\nThe view is still open. To go on in it, pass "handle": "${run.job.handle}".` : "";
  const read = concludeCall(run);
  return { text: text + wayOn, isError: true, notes: notesOf(run, text), read };
}

/** A command's notices are its result. Of a tool's, only those that its result may not tell are kept. */
function notesOf({ job, journal: { notices, notes } }: Run, error = ""): string[] {
  const finalHud = notices.findLast(({ kind }) => kind === "hud");
  const shown = notices
    .filter((notice) => job.entry.mode !== "tool" || notice.kind === "failure" || notice === finalHud)
    .map(({ kind, text }) => LABELS[kind] + withReactErrorsInWords(text));
  const untold = notes.filter((note) => ![error, ...shown].some((told) => told.includes(note)));
  return [...new Set(shown), ...untold];
}
