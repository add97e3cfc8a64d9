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

/** As JSON, and in bytes: that is how Codex counts, and a text never has more characters than bytes. */
export function sizeOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value) ?? "");
}

/** The longest start of a text that takes at most `room` as JSON, and ends with a whole character. */
export function startOf(text: string, room: number): string {
  let start = text.slice(0, Math.max(0, room));
  // No character takes more than six bytes, as an escape.
  while (start && sizeOf(start) > room) start = start.slice(0, -Math.ceil((sizeOf(start) - room) / 6));
  return start.length < text.length ? start.replace(/[\ud800-\udbff]$/, "") : start;
}

function quoteLongNumbers(json: string): string {
  return json.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') || parseExactly(token) !== undefined ? token : `"${token}"`,
  );
}
