/// <reference lib="es2024.string" />
import { tryParseJson } from "./json";

/** A copy of plain data in which U+FFFD stands for each half of a character. Models' APIs refuse a request with one. */
export function wellFormed<T>(data: T): T;
export function wellFormed(data: unknown): unknown {
  if (typeof data === "string") return mendEscapes(data.toWellFormed());
  if (Array.isArray(data)) return data.map(wellFormed);
  if (typeof data !== "object" || data === null) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key.toWellFormed(), wellFormed(value)]));
}

/** JSON spells such a half as an escape, and a client that parses the text would have it back. */
function mendEscapes(text: string): string {
  if (!text.includes("\\ud") || tryParseJson(text) === undefined) return text;
  const escapes = /\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)|\\./gi;
  return text.replace(escapes, (escape, half) => (half ? "\ufffd" : escape));
}
