import { lstatSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Paths } from "../settings/paths";
import { ifDiskAllows } from "../system/disk";
import { sha256 } from "../util/names";

/**
 * Notes a stop where the wish cannot be rewritten, so that no tick undoes it once the disk is in order. The mark is an
 * empty file, for which a full disk often has room. It cancels the one start that was asked for at `askedAt`.
 */
export function markStopped(paths: Paths, askedAt: number): boolean {
  if (isMarkedStopped(paths, askedAt)) return true;
  return marksOf(paths, askedAt).some((mark) => ifDiskAllows(() => writeFileSync(mark, "", { flag: "wx" })));
}

export function isMarkedStopped(paths: Paths, askedAt: number): boolean {
  return marksOf(paths, askedAt).some(isOwn);
}

export function removeStopMark(paths: Paths, askedAt: number): void {
  for (const mark of marksOf(paths, askedAt).filter(isOwn)) rmSync(mark, { force: true });
}

/** The second serves where the home folder is read-only, and outlasts a restart of the Mac. */
function marksOf({ state, home }: Paths, askedAt: number): string[] {
  return [join(state, `stopped-${askedAt}`), `/var/tmp/raybridge-${sha256(home).slice(0, 16)}-stopped-${askedAt}`];
}

function isOwn(mark: string): boolean {
  return lstatSync(mark, { throwIfNoEntry: false })?.uid === process.getuid?.();
}
