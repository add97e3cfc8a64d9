import { randomUUID } from "node:crypto";
import { types } from "node:util";
import { messageOf } from "../core/util/errors";

interface Visit {
  given: object;
  written: unknown;
}

/** Functions may return further functions, even without end. */
const MAX_CALL_DEPTH = 4;

/** A tool's result as JSON. As in Raycast, a function in it stands for what it returns. */
export async function resultToJson(result: unknown, depth = 0): Promise<string | undefined> {
  const getters: (() => unknown)[] = [];
  const marker = randomUUID();
  const json = toJson(result, (getter) =>
    depth < MAX_CALL_DEPTH ? `${marker}:${getters.push(getter) - 1}` : undefined,
  );
  if (getters.length === 0) return json;

  const call = async (getter: () => unknown): Promise<unknown> => getter();
  const values = await Promise.all(
    getters.map((getter) => call(getter).catch((error) => ({ error: messageOf(error) }))),
  );
  const parts = await Promise.all(values.map((value) => resultToJson(value, depth + 1)));
  return json?.replace(new RegExp(`"${marker}:(\\d+)"`, "g"), (_marker, index) => parts[index] ?? "null");
}

/** With what `JSON.stringify` alone would turn into `{}` or `null`. */
export function toJson(result: unknown, standIn?: (getter: () => unknown) => string | undefined): string | undefined {
  const path: Visit[] = [];

  function replace(this: Record<string, unknown>, key: string, value: unknown): unknown {
    if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
    if (value === null) return types.isDate(this[key]) ? "Invalid Date" : null;
    if (typeof value === "function" && isGetter(this, value, path)) return standIn?.(() => value.call(this));
    if (typeof value !== "object") return value;

    while (path.length > 0 && path.at(-1)?.written !== this) path.pop();
    const written = reveal(value);
    // An error's cause may well lead back to itself. That is no reason to withhold the rest.
    const isRevealing = written !== value || path.some((visit) => visit.given !== visit.written);
    if (isRevealing && path.some(({ given }) => given === value)) return "[Circular]";
    path.push({ given: value, written });
    return written;
  }

  try {
    return JSON.stringify(result, replace);
  } catch (error) {
    throw new Error(`The tool ran, but its result cannot be written as JSON: ${messageOf(error)}`);
  }
}

/** What takes arguments, or is within a class's instance such as an API's client, is machinery: it could do anything. */
function isGetter(holder: object, { length }: { length: number }, path: Visit[]): boolean {
  const within = path.slice(0, path.findLastIndex(({ written }) => written === holder) + 1);
  return length === 0 && within.every(({ given }) => Array.isArray(given) || given.constructor === Object);
}

/** `value` itself, unless it keeps its content where JSON does not look. */
function reveal(value: object): unknown {
  if (Array.isArray(value) || (value.constructor === Object && !(Symbol.iterator in value))) return value;
  if (value instanceof Error || types.isNativeError(value)) return fieldsOf(value);
  if (types.isMap(value)) return fromEntries([...value]);
  if (types.isSet(value)) return [...value];
  if (types.isBoxedPrimitive(value) || Object.keys(value).length > 0) return value;

  if (types.isRegExp(value)) return String(value);
  if (types.isAnyArrayBuffer(value)) return Buffer.from(value).toJSON();
  if (types.isDataView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toJSON();
  if (isIterable(value) && !types.isTypedArray(value)) return hasEntries(value) ? fromEntries([...value]) : [...value];
  // A promise, a response or a stream has no content yet. Its name at least shows that something is missing.
  return Symbol.toStringTag in value && !types.isTypedArray(value) ? `[${value[Symbol.toStringTag]}]` : value;
}

function fieldsOf(error: Error): object {
  const code = "code" in error ? error.code : undefined;
  const errors = "errors" in error ? error.errors : undefined;
  return Object.assign({ name: error.name, message: error.message, code }, error, { cause: error.cause, errors });
}

/** An object where that keeps each key, its type and its place. Otherwise the pairs. */
function fromEntries(pairs: [unknown, unknown][]): object {
  if (!pairs.every(([key]) => typeof key === "string")) return pairs;
  const object = Object.fromEntries(pairs);
  const keys = Object.keys(object);
  return pairs.every(([key], index) => key === keys[index]) ? object : pairs;
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value;
}

/** Such as `Headers` and `URLSearchParams`. Naming those here would load them. */
function hasEntries(value: Iterable<unknown>): value is Iterable<[unknown, unknown]> {
  return "entries" in value && value.entries === value[Symbol.iterator];
}
