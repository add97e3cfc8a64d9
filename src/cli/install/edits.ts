import { isDeepStrictEqual } from "node:util";
import type { Undo } from "../../core/clients/receipts";
import { isObject } from "../../core/util/json";
import { type Format, valueAt } from "./formats/format";

/** The place of one entry in a text. */
export interface Slot {
  format: Format;
  text: string;
  path: string[];
}

const UNSAFE = "it is written in a way that RayBridge cannot edit without changing more than its own entry";

/** The text with `entry` in the slot, in place of any other, and the way back. */
export function withEntry(slot: Slot, entry: unknown): { text: string; undo: Undo } {
  const { format, path } = slot;
  const replaced = valueAt(format.parse(slot.text), path);
  const text = format.add(replaced === undefined ? slot.text : format.remove(slot.text, path), path, entry);
  if (!differsOnlyBy(slot, text, entry)) throw new Error(UNSAFE);
  return { text, undo: { ...differenceOf(slot.text, text), replaced } };
}

/** The text as it was before `withEntry`, with whatever else has changed since. */
export function withoutEntry(slot: Slot, undo?: Undo): string {
  const undone = undo && reversals(slot.text, undo).find((text) => differsOnlyBy(slot, text, undo.replaced));
  if (undone !== undefined) return undone;

  // The app or the user has rewritten the entry.
  if (undo?.replaced !== undefined) return withEntry(slot, undo.replaced).text;
  const text = slot.format.remove(slot.text, slot.path);
  if (!differsOnlyBy(slot, text, undefined)) throw new Error(UNSAFE);
  return text;
}

/** No edit is trusted: the new text must mean what the old one did, apart from the slot. */
function differsOnlyBy({ format, text, path }: Slot, edited: string, entry: unknown): boolean {
  const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify([value]));
  try {
    const after = format.parse(edited);
    return (
      isDeepStrictEqual(asJson(valueAt(after, path)), asJson(entry)) &&
      isDeepStrictEqual(allBut(after, path), allBut(format.parse(text), path))
    );
  } catch {
    return false;
  }
}

/** Without what is at `path`, and without the parents that hold nothing else. */
function allBut(value: unknown, [key, ...rest]: string[]): unknown {
  if (key === undefined) return undefined;
  if (!isObject(value)) return value ?? undefined;
  const entries = Object.entries({ ...value, [key]: allBut(value[key], rest) }).filter(([, one]) => one !== undefined);
  return entries.length > 0 ? new Map(entries) : undefined;
}

function differenceOf(before: string, after: string): Undo {
  const most = Math.min(before.length, after.length);
  let offset = 0;
  while (offset < most && before[offset] === after[offset]) offset++;
  let tail = 0;
  while (tail < most - offset && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return {
    offset,
    removed: before.slice(offset, before.length - tail),
    inserted: after.slice(offset, after.length - tail),
  };
}

/** What was inserted is where it was put, or has moved with an edit above it. */
function reversals(text: string, { offset, inserted, removed }: Undo): string[] {
  return [offset, text.indexOf(inserted)]
    .filter((at) => at >= 0 && text.startsWith(inserted, at))
    .map((at) => text.slice(0, at) + removed + text.slice(at + inserted.length));
}
