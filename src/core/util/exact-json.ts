import { tryParseJson } from "./json";

/** The value that a text spells in JSON. Nothing if it is no JSON, or if a number in it would lose digits. */
export function parseExactly(text: string): unknown {
  const value = tryParseJson(text);
  return value !== undefined && numbersIn(text).every(isExact) ? value : undefined;
}

/** Whether the number may be what is left of one that had more digits. */
export function mayBeRounded(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER && digitsOf(String(value)).length > 12;
}

function numbersIn(json: string): string[] {
  const outsideStrings = json.replace(/\\./g, "").replace(/"[^"]*"/g, "");
  return outsideStrings.match(/\d[\d.e+-]*/gi) ?? [];
}

function isExact(number: string): boolean {
  return digitsOf(number) === digitsOf(String(Number(number)));
}

/** The significant digits. */
function digitsOf(number: string): string {
  return /[1-9](\d*[1-9])?|Infinity/.exec(number.replace(/e.*|\./gi, ""))?.[0] ?? "";
}
