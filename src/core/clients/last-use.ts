import { existsSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Paths } from "../settings/paths";
import { makePrivateFolder } from "../system/files";
import { fileName } from "../util/names";

/** An empty file's modification time, apart from the client's record, which a request therefore never writes. */
export function noteUse(paths: Paths, id: string): void {
  const file = fileOf(paths, id);
  try {
    makePrivateFolder(dirname(file));
    writeFileSync(file, "", { mode: 0o600 });
    utimesSync(file, new Date(), new Date());
  } catch {
    // A full or read-only disk is no reason to refuse a client.
  }
}

export function lastUseOf(paths: Paths, id: string): number | undefined {
  const file = fileOf(paths, id);
  return existsSync(file) ? statSync(file).mtime.getTime() : undefined;
}

export function hasEverBeenUsed(paths: Paths): boolean {
  return existsSync(join(paths.state, "last-use"));
}

export function forgetUse(paths: Paths, id: string): void {
  if (existsSync(fileOf(paths, id))) rmSync(fileOf(paths, id));
}

function fileOf(paths: Paths, id: string): string {
  return join(paths.state, "last-use", fileName(id));
}
