// Brings a result within the limit of a brief one, as JSON that says where the rest is.
import type { JsonObject } from "../../../core/util/json";
import { isObject } from "../../../core/util/json";
import { sharesOf } from "../shares";
import { opened, sizeOf, startOf } from "./data";
import { valueAt } from "./path";
import { type Rest, shorten } from "./shorten";

/** Keeps a text for `read_result`, and gives its id. */
export type Keep = (text: string) => string;

/** The start shows what is there. A model then asks for the part that it needs, which is less than all that would fit. */
const START_ROOM = 6000;
/** For the id, the hint and the places where it goes on. */
const FRAME_ROOM = 1200;
const MAX_NOTES = 10;

const CUT_TEXT = 'Only the start is shown. read_result with this "result" takes "offset" to go on, or "find".';
const CUT_VIEW =
  'Incomplete wherever "…" stands. read_result with this "result" gives the rest: by "find", or by an entry of "rest". Steps can name an item that is not shown.';

export function cutText(text: string, room: number, keep: Keep): string {
  const [result, value] = [keep(text), opened(text)];
  const inner = Math.min(START_ROOM, room - FRAME_ROOM);
  if (typeof value === "string") {
    const start = startOf(value, inner);
    return JSON.stringify({ result, cut: CUT_TEXT, total: value.length, nextOffset: start.length, text: start });
  }
  const { value: short, rest } = shorten(value, inner);
  return JSON.stringify({ result, cut: adviceFor(value, rest), rest, value: short });
}

function adviceFor(value: unknown, rest: Rest[]): string {
  const rows = rest.find(({ path }) => Array.isArray(opened(valueAt(value, path))));
  const fields = rows
    ? ` To count or compare all rows, give "path": ${JSON.stringify(`${rows.path}[*].{KEY,KEY}`)}.`
    : "";
  return `"value" is incomplete wherever "…" stands. read_result with this "result" takes "find", or an entry of "rest".${fields}`;
}

/** `result` holds the whole view. What names the next page goes, since this one was not shown to its end. */
export function cutView(view: JsonObject, room: number, result: string): JsonObject {
  const { value, rest } = shorten({ ...view, shown: undefined, nextOffset: undefined }, room - FRAME_ROOM);
  return { ...(isObject(value) && value), handle: view.handle, result, cut: CUT_VIEW, rest };
}

/** Short notes stay as they are. A long one keeps its start, and is a result of its own. */
export function cutNotes(notes: string[], room: number, keep: Keep): string[] {
  if (sizeOfNotes(notes) <= room) return notes;
  // The last ones tell how the call ended.
  const few =
    notes.length > MAX_NOTES ? [notes.slice(0, 1 - MAX_NOTES).join("\n"), ...notes.slice(1 - MAX_NOTES)] : notes;
  const shares = sharesOf(few.map(sizeOfNote), room);
  return few.map((note, index) => {
    const share = shares[index] ?? 0;
    if (sizeOfNote(note) <= share) return note;
    const start = startOf(note, share - 100);
    return `${start}… read_result goes on: ${JSON.stringify({ result: keep(note), offset: start.length })}`;
  });
}

/** As JSON, where a view's outcome stands. */
export function sizeOfNotes(notes: string[]): number {
  return notes.reduce((sum, note) => sum + sizeOfNote(note), 0);
}

function sizeOfNote(note: string): number {
  return sizeOf(note) + 1;
}
