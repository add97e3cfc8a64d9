import { lstatSync, statSync } from "node:fs";
import { findNodeAtLocation, getNodeValue, type ParseError, parseTree, printParseErrorCode } from "./jsonc";
import type * as z from "zod/mini";
import { codeOf } from "../util/errors";
import { check, isObject, type JsonObject } from "../util/json";
import { type DecodedText, decodeText, lineAt } from "./encoding";
import { readIfPresent, writeAtomically } from "../system/files";
import { patchJsonc } from "./jsonc-patch";
import { withLock } from "./lock";

// Not a pattern, which the bundler leaves unescaped: V8 would then keep the whole program at two bytes a character.
const OTHER_QUOTES = new Set("'‘’“”„");

/** Names the file and the line, and never quotes a value: it may be a secret. */
class ConfigError extends Error {
  constructor(file: string, reason: string, line?: number) {
    super(`${file}${line ? `, line ${line}` : ""}: ${reason}.`);
  }
}

export interface ConfigFile<T> {
  value: T;
  /** The file is missing, or holds nothing but comments. */
  isBlank: boolean;
}

interface Loaded<T> extends ConfigFile<T> {
  raw: JsonObject;
  source: DecodedText;
}

/** Reads a file that people edit by hand. */
export function readConfigFile<T>(file: string, schema: z.ZodMiniType<T>): ConfigFile<T> {
  return load(file, schema);
}

/** Lets `edit` change the file's JSON in place, and writes back just the difference. A broken file is left alone. */
export function editConfigFile<T>(
  file: string,
  schema: z.ZodMiniType<T>,
  edit: (raw: JsonObject, value: T) => void,
  mode?: number,
): void {
  withLock(file, () => {
    const { raw, value, source } = load(file, schema);
    edit(raw, value);
    const text = patchJsonc(source.text, raw);
    if (text === source.text) return;
    writeAtomically(file, source.encode(text), { mode: mode ?? statSync(file, { throwIfNoEntry: false })?.mode });
  });
}

/** The object under `key`, which is added if there is none. */
export function objectAt(parent: JsonObject, key: string): JsonObject {
  const child = parent[key];
  return isObject(child) ? child : (parent[key] = Object.create(null));
}

function load<T>(file: string, schema: z.ZodMiniType<T>): Loaded<T> {
  const source = decodeText(readBytes(file));
  const { text, invalidLine } = source;
  if (invalidLine) throw new ConfigError(file, "this is not Unicode text. Save the file as UTF-8", invalidLine);

  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) throw new ConfigError(file, describeSyntaxError(errors[0], text), lineAt(text, errors[0].offset));

  const raw: unknown = tree ? getNodeValue(tree) : Object.create(null);
  if (!isObject(raw)) throw new ConfigError(file, "expected an object in { }", lineAt(text, tree?.offset ?? 0));

  const parsed = check(schema, raw);
  if (parsed.success) return { value: parsed.data, isBlank: !tree, raw, source };

  const [issue] = parsed.error.issues;
  const path = issue?.path.filter((key) => typeof key !== "symbol") ?? [];
  const node = tree && findNodeAtLocation(tree, path);
  throw new ConfigError(file, `"${path.join(".")}" ${issue?.message}`, lineAt(text, node?.offset ?? 0));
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
  const problem = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  return `${problem.toLowerCase()}. Correct the JSON there`;
}
