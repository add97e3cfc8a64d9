// A result as data: a tool's JSON, JSON inside one of its strings, or plain text.
import { parseExactly } from "../../../core/util/exact-json";
import { nestsDeeperThan, tryParseJson } from "../../../core/util/json";

/** Writing anything deeper out again could overflow the stack. */
const MAX_DEPTH = 500;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** The object or array that a text spells, or else the value as it is. A number that would lose digits becomes text. */
export function opened(value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*[[{"]/.test(value)) return value;
  const parsed = parseExactly(value) ?? (tryParseJson(value) && tryParseJson(quoteLongNumbers(value)));
  if (parsed === undefined || nestsDeeperThan(parsed, MAX_DEPTH)) return value;
  return opened(parsed);
}

export function sizeOf(value: unknown): number {
  return JSON.stringify(value)?.length ?? 0;
}

/** The longest start of a text that takes at most `room` characters as JSON, and ends with a whole character. */
export function startOf(text: string, room: number): string {
  let start = text.slice(0, Math.max(0, room));
  // No escape is longer than six characters.
  while (start && sizeOf(start) > room) start = start.slice(0, -Math.ceil((sizeOf(start) - room) / 6));
  return start.length < text.length ? start.replace(/[\ud800-\udbff]$/, "") : start;
}

function quoteLongNumbers(json: string): string {
  return json.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') || parseExactly(token) !== undefined ? token : `"${token}"`,
  );
}
