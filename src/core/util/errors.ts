import { inspect, types } from "node:util";

const MAX_REASONS = 10;

/**
 * The words of anything that was thrown. `fetch` keeps the useful half in `cause`, and a connection that failed at
 * several addresses has it all in `errors`, so those are included.
 */
export function messageOf(error: unknown): string {
  return isError(error) ? explain(error, new Set()) : describe(error, 5);
}

/** A system error's code, such as `ENOENT`. */
export function codeOf(error: unknown): unknown {
  return error instanceof Object && "code" in error ? error.code : undefined;
}

function explain(error: Error, seen: Set<unknown>): string {
  seen.add(error);
  const message = typeof error.message === "string" ? error.message : describe(error.message ?? "", 5);
  const members: unknown[] = "errors" in error && Array.isArray(error.errors) ? error.errors : [];
  const reasons = new Set<string>();
  for (const reason of [...members, error.cause]) {
    if (reason === undefined || reason === null || seen.has(reason)) continue;
    const words = isError(reason) ? explain(reason, seen) : wordsOf(reason);
    // A wrapper often repeats its cause's message, and only what lies deeper is new.
    const repeated = isError(reason) && message.includes(reason.message) && words.startsWith(`${reason.message} (`);
    if (!message.includes(words)) reasons.add(repeated ? words.slice(reason.message.length + 2, -1) : words);
  }

  const more = reasons.size > MAX_REASONS ? [`and ${reasons.size - MAX_REASONS} more`] : [];
  const why = [...[...reasons].slice(0, MAX_REASONS), ...more].join("; ");
  if (message) return why ? `${message} (${why})` : message;
  const fields = { ...error, name: undefined, message: undefined, stack: undefined };
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return why || (given.length > 0 ? `${error.name} ${describe(Object.fromEntries(given), 0)}` : String(error.name));
}

/** Not too deep: a cause may be a whole response, with its request's headers. */
function wordsOf(reason: unknown): string {
  const message = reason instanceof Object && "message" in reason ? reason.message : undefined;
  return typeof message === "string" && message ? message : describe(reason, 0);
}

function describe(value: unknown, depth: number): string {
  return typeof value === "string" ? value : inspect(value, { breakLength: Infinity, compact: true, depth });
}

function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}
