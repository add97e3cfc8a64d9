import { isObject, type JsonObject } from "../../../core/util/json";
import { sharesOf } from "../shares";
import { opened, sizeOf, startOf } from "./data";
import { pathTo } from "./path";

/** Where `read_result` goes on in something that was cut. */
export interface Rest {
  path: string;
  offset: number;
}

export interface Shortened {
  value: unknown;
  /** The largest omissions first. */
  rest: Rest[];
}

type NoteCut = (rest: Rest, leftOut: number) => void;

/** Rows that are too large to show whole are shortened, so that there are this many to compare. */
const FEW_ROWS = 3;
/** Enough for any mark of an omission. No value gets less. */
const MARK_ROOM = 48;
/** With less, an object or array shows only its size. */
const SHAPE_ROOM = 150;
const MAX_RESTS = 3;
const MAX_PATH_SIZE = 150;

/** The value in at most `room` bytes of JSON, with its shape kept. Each omission is marked in place with "…". */
export function shorten(value: unknown, room: number, path = ""): Shortened {
  const cuts: [Rest, number][] = [];
  const short = fit(value, room, path, (rest, leftOut) => cuts.push([rest, leftOut]));
  const rest = cuts.sort((a, b) => b[1] - a[1]).map(([one]) => one);
  return { value: short, rest: rest.filter((one) => sizeOf(one.path) <= MAX_PATH_SIZE).slice(0, MAX_RESTS) };
}

/** How many of the first rows fit whole. */
export function fittingRows(rows: unknown[], room: number): number {
  let left = room;
  const count = rows.findIndex((row) => (left -= sizeOf(row) + 1) < 0);
  return count < 0 ? rows.length : count;
}

function fit(given: unknown, room: number, path: string, noteCut: NoteCut): unknown {
  if (sizeOf(given) <= room) return given;
  const value = opened(given);
  if (value !== given) return fit(value, room, path, noteCut);
  if (Array.isArray(value)) return fitRows(value, room, path, noteCut);
  if (isObject(value)) return fitKeys(value, room, path, noteCut);
  if (typeof value !== "string") return value;

  const mark = `… (${value.length} characters)`;
  const start = startOf(value, room - Buffer.byteLength(mark));
  noteCut({ path, offset: start.length }, value.length - start.length);
  return start + mark;
}

function fitRows(rows: unknown[], room: number, path: string, noteCut: NoteCut): unknown[] {
  const inner = room - MARK_ROOM;
  const count = Math.max(fittingRows(rows, inner), Math.min(FEW_ROWS, rows.length, Math.floor(inner / SHAPE_ROOM)));
  const shown = fitEach(rows.slice(0, count), inner - count, (index) => pathTo(path, index), noteCut);
  if (count === rows.length) return shown;
  noteCut({ path, offset: count }, sizeOf(rows.slice(count)));
  return [...shown, count > 0 ? `… ${rows.length - count} more of ${rows.length} rows` : `… ${rows.length} rows`];
}

function fitKeys(object: JsonObject, room: number, path: string, noteCut: NoteCut): JsonObject {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  const keysRoom = (keys: string[]): number => keys.reduce((sum, key) => sum + sizeOf(key) + 2, 0);
  let left = room < SHAPE_ROOM ? 0 : room - MARK_ROOM;
  const fitting = entries.findIndex(
    ([key, value]) => (left -= keysRoom([key]) + Math.min(sizeOf(value), MARK_ROOM)) < 0,
  );
  const keys = entries.slice(0, fitting < 0 ? undefined : fitting).map(([key]) => key);
  const values = fitEach(
    keys.map((key) => object[key]),
    room - MARK_ROOM - keysRoom(keys),
    (index) => pathTo(path, keys[index] ?? ""),
    noteCut,
  );
  const shown = Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  if (keys.length === entries.length) return shown;
  noteCut({ path, offset: 0 }, sizeOf(entries.slice(keys.length)));
  return { ...shown, "…": keys.length > 0 ? `${entries.length - keys.length} more keys` : `${entries.length} keys` };
}

function fitEach(values: unknown[], room: number, pathOf: (index: number) => string, noteCut: NoteCut): unknown[] {
  const shares = sharesOf(values.map(sizeOf), room);
  return values.map((value, index) => fit(value, shares[index] ?? 0, pathOf(index), noteCut));
}
