import { createHash } from "node:crypto";

/** The longest tool name that every client takes. */
const MAX_LENGTH = 50;
const HASH_LENGTH = 8;

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** The name itself where every MCP client accepts it, else a stable stand-in. */
export function portableName(name: string): string {
  return /^[\w-]+$/.test(name) && name.length <= MAX_LENGTH ? name : hashedName(name);
}

/** A file name that stays in its folder, and stays unique on a disk that ignores letter case. */
export function fileName(name: string): string {
  return name === name.toLowerCase() ? portableName(name) : hashedName(name);
}

/** As much of `name` as fits, made unique by a hash of `identity`. */
export function hashedName(name: string, identity = name): string {
  const readable = name.replace(/[^\w-]/g, "_").slice(0, MAX_LENGTH - HASH_LENGTH - 1);
  return `${readable}-${sha256(identity).slice(0, HASH_LENGTH)}`;
}

/** A file name for any key at all. Quoting first keeps lone surrogates apart. */
export function keyFileName(key: string): string {
  return sha256(JSON.stringify(key));
}

/** The words in a name of any casing style, in lower case. */
export function wordsOf(name: string): string[] {
  return name.split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => word.toLowerCase());
}

/** An app's name can look the same, as `zoom.us` does beside `md.obsidian`. */
export function isBundleId(text: string): boolean {
  return /^[\w-]+(\.[\w-]+)+$/.test(text) && !/^[\w-]+\.app$/i.test(text);
}
