import { isObject, type JsonObject } from "../../../core/util/json";

/** Edits one kind of file as text, so that all else stays as it is. The caller checks each result by parsing it. */
export interface Format {
  /** Throws `Unparsable`. A blank file holds nothing. */
  parse(text: string): unknown;
  /** Adds a key that is not there yet, and whichever of its parents are missing. */
  add(text: string, path: string[], value: unknown): string;
  remove(text: string, path: string[]): string;
}

/** Names only the line: a parser's own message quotes the file, which holds other servers' secrets. */
export class Unparsable extends Error {
  constructor(language: string, line: number) {
    super(`line ${line} is not valid ${language}`);
  }
}

export function valueAt(value: unknown, path: string[]): unknown {
  return path.reduce((parent, key) => (isObject(parent) ? parent[key] : undefined), value);
}

/** A copy of `parent` with `value` at `path`. */
export function withValue(parent: unknown, [key = "", ...rest]: string[], value: unknown): JsonObject {
  const siblings = isObject(parent) ? parent : {};
  return { ...siblings, [key]: rest.length > 0 ? withValue(siblings[key], rest, value) : value };
}

export function eolOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? "\n";
}

export function withLastLineEnded(text: string): string {
  return text === "" || text.endsWith("\n") ? text : text + eolOf(text);
}
