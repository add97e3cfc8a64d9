import { randomUUID } from "node:crypto";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { codeOf } from "../util/errors";

export interface WriteOptions {
  mode?: number;
  /** Turn off for what can be made again: flushing to the disk is slow. */
  durable?: boolean;
  /** Where the content is until it is complete, and stays if the process is killed. By default, beside the file. */
  draft?: string;
}

const DISK_CAUSES = new Map<unknown, string>([
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "your share of the disk is full"],
  ["EFBIG", "the limit on a file's size is reached"],
  ["EROFS", "the disk is read-only"],
  ["EACCES", "the folder is read-only for you"],
  ["EPERM", "the folder is locked, or read-only for you"],
]);

/**
 * Replaces a file in one step, by default for its owner only. A symbolic link is followed, not replaced. This does
 * without write-file-atomic, which puts half a file in place if the disk fills up halfway.
 */
export function writeAtomically(file: string, data: string | Buffer, options: WriteOptions = {}): void {
  const target = unlessMissing(() => realpathSync.native(file)) ?? file;
  const temporary = options.draft ?? `${target}.${randomUUID().slice(0, 8)}`;
  try {
    makePrivateFolder(dirname(target));
    if (options.draft) {
      makePrivateFolder(dirname(temporary));
      rmSync(temporary, { force: true });
    }
    writeFileSync(temporary, data, { flag: "wx", mode: 0o600, flush: options.durable ?? true });
    if (options.mode !== undefined) chmodSync(temporary, options.mode);
    renameSync(temporary, target);
  } catch (error) {
    if (existsSync(temporary)) unlinkSync(temporary);
    // A file cannot be renamed from one volume to another.
    if (options.draft && codeOf(error) === "EXDEV")
      return writeAtomically(file, data, { ...options, draft: undefined });
    throw explainWrite(file, error);
  }
}

/** In words, if the disk refused a write. */
export function diskCauseOf(error: unknown): string | undefined {
  return DISK_CAUSES.get(codeOf(error));
}

export function explainWrite(file: string, error: unknown): unknown {
  const cause = diskCauseOf(error);
  if (!cause) return error;
  return Object.assign(new Error(`${file} was not saved: ${cause}. Mend that, and try again.`), {
    code: codeOf(error),
  });
}

/** Level by level: `recursive` reports a full or read-only disk as a missing folder. */
export function makePrivateFolder(folder: string): void {
  if (existsSync(folder)) return;
  makePrivateFolder(dirname(folder));
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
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
