import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { isObject, type JsonObject } from "../../../core/util/json";
import { LIMITS } from "../../../core/util/limits";
import { clip } from "../../../core/util/text";
import { refuseStrays } from "../layouts/layout";
import { opened, sizeOf, startOf } from "./data";
import { findIn } from "./find";
import type { KeptResults } from "./kept";
import { valueAt } from "./path";
import { fittingRows, shorten } from "./shorten";

export const READ_RESULT: Tool = {
  name: "read_result",
  title: "Read On in a Result",
  description:
    'Reads what was left out of a long result, whose reply gave "result": "ID". It never runs the tool again. "path" and "find" are quicker than paging.',
  inputSchema: {
    type: "object",
    properties: {
      result: { type: "string", description: "The ID" },
      path: {
        type: "string",
        description: "A part of the JSON: items[3], or items[*].{title,user.name} for those fields of every row",
      },
      find: { type: "string", description: "Exact text to look for, in any case. Gives the rows or passages with it" },
      offset: {
        type: "integer",
        minimum: 0,
        description: "Where to go on: rows of an array, matches of find, or else characters",
      },
    },
    required: ["result"],
  },
  annotations: { readOnlyHint: true },
};

const MAX_ARGUMENT_LENGTH = 500;
/** Leaves enough for the keys around it, and for the places where it goes on. */
const ROOM = LIMITS.briefCharacters - 1500;
const MAX_MATCHES = 20;

export function readResult(kept: KeptResults, args: JsonObject): JsonObject {
  const { result, offset: givenOffset, path: givenPath, find: givenFind, ...strays } = args;
  refuseStrays(strays, 'read_result takes only "result", "path", "find" and "offset". Leave out');
  if (typeof result !== "string") throw new Error('"result" is required: the ID that a cut result gave as "result".');
  const [path, find, offset] = [textOf("path", givenPath), textOf("find", givenFind), offsetOf(givenOffset)];
  const text = kept.read(result);
  if (text === undefined) {
    throw new Error(
      `The result "${clip(result, 40)}" is not kept: it was not read for ${LIMITS.keptResultMs / 60_000} minutes, gave way to newer ones, RayBridge has restarted, or a tool was turned off. Calling the tool again would repeat what it did.`,
    );
  }
  const given = path ? valueAt(text, path) : text;
  const value = opened(given);
  if (find) return { result, ...matchesFrom(findIn(value, path, find), offset ?? 0) };
  if (Array.isArray(value)) return { result, ...rowsFrom(value, offset ?? 0, path) };
  if (typeof value === "string")
    return { result, ...textFrom(typeof given === "string" && path ? given : value, offset ?? 0) };
  if (isObject(value) && offset !== undefined && (offset > 0 || sizeOf(value) > ROOM))
    return { result, ...textFrom(typeof given === "string" ? given : JSON.stringify(value), offset) };
  return { result, ...within(value, path) };
}

function within(value: unknown, path: string): JsonObject {
  const { value: short, rest } = shorten(value, ROOM, path);
  return { value: short, rest: rest.length > 0 ? rest : undefined };
}

function rowsFrom(rows: unknown[], offset: number, path: string): JsonObject {
  refuseBeyond(offset, rows.length, "rows");
  const left = rows.slice(offset);
  const count = fittingRows(left, ROOM);
  if (count > 0 || left.length === 0) return { ...pageOf(rows.length, offset, count), rows: left.slice(0, count) };
  const { value, rest } = shorten(left[0], ROOM, `${path}[${offset}]`);
  // Below a `*`, an index would be taken for part of each row.
  return { ...pageOf(rows.length, offset, 1), rows: [value], rest: /[*{]/.test(path) ? undefined : rest };
}

function textFrom(text: string, offset: number): JsonObject {
  refuseBeyond(offset, text.length, "characters");
  const part = startOf(text.slice(offset), ROOM);
  return { ...pageOf(text.length, offset, part.length), text: part };
}

function matchesFrom(all: (() => JsonObject)[], offset: number): JsonObject {
  refuseBeyond(offset, all.length, "matches");
  const next = all.slice(offset, offset + MAX_MATCHES).map((match) => match());
  const count = fittingRows(next, ROOM);
  const matches = count > 0 ? next.slice(0, count) : next.slice(0, 1).map((one) => shorten(one, ROOM).value);
  return { ...pageOf(all.length, offset, matches.length), matches };
}

function pageOf(total: number, offset: number, count: number): JsonObject {
  return { total, offset, nextOffset: offset + count < total ? offset + count : undefined };
}

function refuseBeyond(offset: number, total: number, unit: string): void {
  if (offset > total) throw new Error(`"offset" is beyond the end. It counts ${unit} here, and there are ${total}.`);
}

function textOf(name: string, given: unknown): string {
  const text = typeof given === "number" ? String(given) : (given ?? "");
  if (typeof text === "string" && text.length <= MAX_ARGUMENT_LENGTH) return text;
  throw new Error(`"${name}" must be text, of at most ${MAX_ARGUMENT_LENGTH} characters.`);
}

function offsetOf(given: unknown): number | undefined {
  if (given === undefined || given === null) return undefined;
  if ((typeof given === "number" || typeof given === "string") && /^\d+$/.test(String(given))) return Number(given);
  throw new Error('"offset" must be a whole number, from 0.');
}
