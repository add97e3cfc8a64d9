import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setLevel } from "../core/catalog/changes";
import { discoverExtensions } from "../core/catalog/discover";
import { hasEverBeenUsed } from "../core/clients/last-use";
import type { Paths } from "../core/settings/paths";
import { editToolsConfig } from "../core/settings/tools-config";
import { readWish, wishRunning } from "../core/supervisor/wish";
import { ifDiskAllows } from "../core/system/disk";
import { writeAtomically } from "../core/system/files";
import { SAFE_LEVEL } from "./levels";

/** The user's start from Raycast. The very first one sets the safe level, since no script can count on another yet. */
export function wishStarted(paths: Paths): void {
  noteIfNew(paths);
  if (awaitsFirstStart(paths)) setSafeLevel(paths);
  wishRunning(paths);
  ifDiskAllows(() => rmSync(markOf(paths), { force: true }));
}

/**
 * The two config files are all that the original RayBridge leaves, and the user can have ours write them before the
 * first start. So their absence is noted before any command offers to.
 */
export function noteIfNew(paths: Paths): void {
  if ([markOf(paths), paths.tools, paths.preferences].some(existsSync) || hasServed(paths)) return;
  ifDiskAllows(() => writeAtomically(markOf(paths), "", { durable: false }));
}

export function awaitsFirstStart(paths: Paths): boolean {
  return existsSync(markOf(paths)) && !hasServed(paths);
}

function setSafeLevel(paths: Paths): void {
  try {
    const { extensions } = discoverExtensions(paths);
    editToolsConfig(paths, extensions, (config) => setLevel(config.level ?? SAFE_LEVEL)(config));
  } catch {
    // A broken tools.json exposes nothing. Once it is mended, Next Steps offers the level.
  }
}

function hasServed(paths: Paths): boolean {
  return hasEverBeenUsed(paths) || [paths.log, paths.data].some(existsSync) || readWish(paths).askedAt > 0;
}

function markOf(paths: Paths): string {
  return join(paths.state, "never-started");
}
