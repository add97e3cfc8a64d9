import type { JsonObject } from "../../../core/util/json";
import { opened, sizeOf } from "./data";
import { pathTo } from "./path";
import { shorten } from "./shorten";

interface Place {
  path: string;
  value: unknown;
  /** It is an element of an array. */
  isRow?: boolean;
  size?: number;
}

/** A row up to this size comes whole. A longer text gives excerpts. */
const ROW_ROOM = 1500;
const CONTEXT = 150;

/** Where the words occur, in any letter case. Each is worded only when it is called, as there may be very many. */
export function findIn(root: unknown, rootPath: string, words: string): (() => JsonObject)[] {
  const pattern = new RegExp(words.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "giu");
  const matches = new Map<string, () => JsonObject>();

  const note = (hit: Place, trail: Place[]): void => {
    const record = recordOf(trail) ?? hit;
    if (!matches.has(record.path)) matches.set(record.path, () => wordsFor(hit, record));
  };
  const visit = (place: Place, trail: Place[]): void => {
    const isLong = typeof place.value === "string" && (place.value.length > ROW_ROOM || trail.length === 0);
    const [path, value] = [place.path, isLong ? opened(place.value) : place.value];
    if (typeof value === "object" && value !== null) {
      const isRow = Array.isArray(value);
      for (const [key, child] of Object.entries(value)) {
        const below = { path: pathTo(path, isRow ? Number(key) : key), value: child, isRow };
        if (!isRow && key.search(pattern) >= 0) note(below, [...trail, below]);
        visit(below, [...trail, below]);
      }
    } else if (isLong) {
      for (const [offset, text] of excerptsOf(String(value), pattern))
        matches.set(`${offset} ${path}`, () => ({ path: path || undefined, offset, text }));
    } else if (String(value).search(pattern) >= 0) note(place, trail);
  };
  visit({ path: rootPath, value: root }, []);
  return [...matches.values()];
}

/** What a match belongs to: the outermost row that is small, or the innermost, or outside of rows what is small. */
function recordOf(trail: Place[]): Place | undefined {
  const isSmall = (place: Place): boolean => (place.size ??= sizeOf(place.value)) <= ROW_ROOM;
  const rows = trail.filter(({ isRow, value }) => isRow && typeof value === "object");
  return rows.find(isSmall) ?? rows.at(-1) ?? trail.find(isSmall);
}

function wordsFor(hit: Place, record: Place): JsonObject {
  const { value } = shorten(record.value, ROW_ROOM);
  // Shortening may have left the match out.
  const mayBeHidden = value !== record.value && hit !== record;
  return { path: record.path, value, ...(mayBeHidden && { at: hit.path, found: shorten(hit.value, ROW_ROOM).value }) };
}

function* excerptsOf(text: string, pattern: RegExp): Generator<[number, string]> {
  let end = 0;
  for (const { index, 0: found } of text.matchAll(pattern)) {
    // One that the last excerpt shows with little after it gets its own.
    if (index + found.length + CONTEXT / 2 <= end) continue;
    const start = Math.max(0, index - CONTEXT);
    end = index + found.length + CONTEXT;
    yield [start, text.slice(start, end)];
  }
}
