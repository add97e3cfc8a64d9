import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { codeOf } from "../util/errors";

export interface WriteOptions {
  mode?: number;
  /** Turn off for what can be made again: flushing to the disk is slow. */
  durable?: boolean;
}

/** Replaces a file in one step, by default for its owner only. A symbolic link is followed, not replaced. */
export function writeAtomically(file: string, data: string | Buffer, options: WriteOptions = {}): void {
  makePrivateFolder(dirname(file));
  writeFileAtomic.sync(file, data, { mode: options.mode ?? 0o600, fsync: options.durable ?? true });
}

export function makePrivateFolder(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
}

export function readIfPresent(file: string): Buffer | undefined {
  return unlessMissing(() => readFileSync(file));
}

export function listIfPresent(folder: string): string[] {
  return unlessMissing(() => readdirSync(folder)) ?? [];
}

/** Without folders and links. */
export function listFiles(folder: string): string[] {
  const entries = unlessMissing(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.filter((entry) => entry.isFile()).map(({ name }) => name);
}

/** Changes whenever the file does, at the cost of one `stat`. */
export function stampOf(file: string): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : "missing";
  } catch (error) {
    return String(codeOf(error));
  }
}

/** Wraps `read` so that it runs again only after `file` has changed. */
export function cachedUntilChanged<T>(file: string, read: () => T): () => T {
  let cached: { stamp: string; value: T } | undefined;
  return () => {
    const stamp = stampOf(file);
    if (cached?.stamp !== stamp) cached = { stamp, value: read() };
    return cached.value;
  };
}

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}
