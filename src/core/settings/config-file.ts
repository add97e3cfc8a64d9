import { lstatSync, statSync } from "node:fs";
import { readIfPresent, writeAtomically } from "../system/files";
import { codeOf } from "../util/errors";
import { isObject, type JsonObject } from "../util/json";
import { type DecodedText, decodeText, lineAt } from "./encoding";
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "./jsonc";
import { patchJsonc, removeMembers } from "./jsonc-patch";
import { withLock } from "./lock";

// Not a pattern, which the bundler leaves unescaped: V8 would then keep the whole program at two bytes a character.
const OTHER_QUOTES = new Set("'‘’“”„");

/** Names the file and the line, and never quotes a value: it may be a secret. */
class ConfigError extends Error {
  constructor(file: string, reason: string, line?: number) {
    super(`${file}${line ? `, line ${line}` : ""}: ${reason}.`);
  }
}

/** A file that people edit by hand, as they typed it: with its repeated keys, and its numbers' digits. */
export interface Document {
  file: string;
  text: string;
  /** Absent if the file is missing, or holds nothing but comments. */
  root?: Node;
}

/** A place where a readable file departs from its documented form. */
export interface Flaw {
  file: string;
  line: number;
  message: string;
  /** Its meaning is unclear, so something is withheld until it is corrected. */
  withholds: boolean;
  /** It looks like what an uninstalled extension left behind, which is not worth a place in the menu. */
  isLeftover?: boolean;
}

export function readDocument(file: string): Document {
  return parse(file, readText(file).text);
}

/** Replaces the file with what `edit` makes of it, in the same encoding. A broken file is left alone. */
export function editDocument(file: string, edit: (document: Document) => Document, mode?: number): void {
  withLock(file, () => {
    const source = readText(file);
    const { text } = edit(parse(file, source.text));
    if (text === source.text) return;
    writeAtomically(file, source.encode(text), { mode: mode ?? statSync(file, { throwIfNoEntry: false })?.mode });
  });
}

/** The document without the members in `unwanted`, and with what `change` does to its JSON. All else stays as typed. */
export function patchDocument(document: Document, unwanted: Node[], change: (json: JsonObject) => void): Document {
  const { file, text, root } = parse(document.file, removeMembers(document.text, unwanted));
  const json: JsonObject = root ? getNodeValue(root) : Object.create(null);
  change(json);
  return parse(file, patchJsonc(text, json));
}

/** The object under `key`, which is added if there is none. */
export function objectAt(parent: JsonObject, key: string): JsonObject {
  const child = parent[key];
  return isObject(child) ? child : (parent[key] = Object.create(null));
}

export function flawAt({ file, text }: Document, node: Node, message: string, withholds = false): Flaw {
  return { file, line: lineAt(text, node.offset), message, withholds };
}

export function describeFlaw({ file, line, message }: Flaw): string {
  return `${file}, line ${line}: ${message}`;
}

function parse(file: string, text: string): Document {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) throw new ConfigError(file, describeSyntaxError(errors[0], text), lineAt(text, errors[0].offset));
  if (root && root.type !== "object")
    throw new ConfigError(file, "expected an object in { }", lineAt(text, root.offset));
  return { file, text, root };
}

function readText(file: string): DecodedText {
  const source = decodeText(readBytes(file));
  if (!source.invalidLine) return source;
  throw new ConfigError(file, "this is not Unicode text. Save the file as UTF-8", source.invalidLine);
}

function readBytes(file: string): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = readIfPresent(file);
  } catch (error) {
    throw new ConfigError(file, `cannot be read (${codeOf(error)}). Make it a file that you may read`);
  }
  if (!bytes && lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new ConfigError(file, "links to a file that is missing. Restore that file, or remove the link");
  }
  return bytes ?? Buffer.alloc(0);
}

function describeSyntaxError({ error, offset }: ParseError, text: string): string {
  if (OTHER_QUOTES.has(text.charAt(offset))) return 'JSON takes only straight double quotes. Replace these with "';
  if (text.startsWith("```", offset)) return "this is Markdown around the JSON. Remove the lines with ```";
  const problem = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  const key = /"([\w-]{1,40})" *: *[\w.+-]*$/.exec(text.slice(Math.max(0, offset - 200), offset))?.[1];
  return `${problem.toLowerCase()}. ${key ? `Put the value of "${key}" in double quotes` : "Correct the JSON there"}`;
}
