import type { Entry } from "../catalog/extension";
import { isObject, tryParseJson } from "../util/json";

const LEFT_OUT = "[not shown]";
/** A tool's schema cannot mark a field as a password, and an input that was refused may have any shape. */
const PRIVATE_FIELD =
  /^headers?$|^(authorization|cookies?)$|(passw(or)?d|passphrase|secret|(access|api|auth)[-_]?(token|key))$|^token$/i;
const MAX_DEPTH = 12;

export interface InputFilter {
  entry: Pick<Entry, "mode" | "arguments">;
  rewrite(text: string): string;
  /** Only a form that was filled in has told which of its values are passwords. */
  isFilledIn(step: number): boolean;
  /** A command that is still running has yet to tell whether its `text` is a secret. */
  mayConcealText?: boolean;
}

/** A call's input, valid or not, with its texts rewritten and without passwords. */
export function filterInput(input: unknown, { entry, rewrite, isFilledIn, mayConcealText }: InputFilter): unknown {
  const passwords = entry.arguments.filter(({ type }) => type === "password").map(({ name }) => name.toLowerCase());
  const isPrivate = (key: string): boolean => passwords.includes(key.toLowerCase()) || PRIVATE_FIELD.test(key);

  const filter = (value: unknown, depth: number, step?: number): unknown => {
    if (depth > MAX_DEPTH) return LEFT_OUT;
    if (typeof value === "number") return rewrite(String(value)) === String(value) ? value : LEFT_OUT;
    if (typeof value === "string") return rewrite(value);
    if (Array.isArray(value)) return value.map((member, index) => filter(member, depth + 1, index + 1));
    if (!isObject(value)) return value;
    const members = Object.entries(value).map(([key, member]) => {
      const isUntold = key === "values" ? !isFilledIn(step ?? 0) : key === "text" && depth === 0 && mayConcealText;
      const isLeftOut = isPrivate(key) || (entry.mode !== "tool" && isUntold);
      return [rewrite(key), isLeftOut ? namesIn(member) : filter(member, depth + 1)];
    });
    return Object.fromEntries(members);
  };
  const namesIn = (value: unknown): unknown =>
    isObject(value) ? Object.fromEntries(Object.keys(value).map((key) => [rewrite(key), LEFT_OUT])) : LEFT_OUT;
  return filter(input, 0);
}

/** Some clients send an input, or a part of it, as JSON in a string. Text that only looks so could hide anything. */
export function unpackInput(input: unknown, depth = 0): unknown {
  if (typeof input === "string" && /^\s*[[{]/.test(input)) return unpackInput(tryParseJson(input) ?? LEFT_OUT, depth);
  if (depth > MAX_DEPTH || !(input instanceof Object)) return input;
  if (Array.isArray(input)) return input.map((member) => unpackInput(member, depth + 1));
  return Object.fromEntries(Object.entries(input).map(([key, member]) => [key, unpackInput(member, depth + 1)]));
}
