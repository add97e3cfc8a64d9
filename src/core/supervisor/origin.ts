import { existsSync, realpathSync } from "node:fs";
import * as z from "zod/mini";
import { type Bundle, resolveBundle } from "../settings/paths";
import { stampOf } from "../system/files";
import { check, tryParseJson } from "../util/json";
import { PRODUCT } from "../util/product";

const hostSchema = z.object({
  pid: z.number(),
  parent: z.number(),
  /** Its version, its Node and its `TZ`. */
  setUp: z.string(),
  /** Servers in a row that were replaced young, because the pid alone had changed. */
  handovers: z.number(),
});

export const originSchema = z.object({
  folder: z.string(),
  version: z.string(),
  timeZone: z.string(),
  /** Absent if the command line started the server. */
  host: z.optional(hostSchema),
});

/** The Raycast process that a command runs in. macOS charges a server's permissions to the one that started it. */
export type RaycastHost = z.infer<typeof hostSchema>;
/** What a server was started from, and keeps for as long as it runs. */
export type Origin = z.infer<typeof originSchema>;

export const HOST_VARIABLE = "RAYBRIDGE_HOST";
const ZONE_FILE = "/etc/localtime";
const YOUNG_MS = 10 * 60_000;
/** Should Raycast give each command a process of its own, the server is not replaced at every tick. */
export const MAX_HANDOVERS = 3;

/** For a command inside Raycast. */
export function currentHost(raycastVersion: string): RaycastHost {
  const setUp = JSON.stringify([raycastVersion, process.execPath, process.version, process.env.TZ]);
  return { pid: process.pid, parent: process.ppid, setUp, handovers: 0 };
}

/** For the server, as it starts. */
export function currentOrigin(bundle: Bundle): Origin {
  const host = check(hostSchema, tryParseJson(process.env[HOST_VARIABLE])).data;
  return { folder: bundle.folder, version: PRODUCT.version, timeZone: systemTimeZone(), host };
}

/**
 * Whether a tick in `host` should replace the server once it is idle. The command line never asks this, and a tick
 * leaves the command line's server its Node and its environment, so neither undoes the other's work.
 */
export function isOutdated({ timeZone, host: starter }: Origin, host: RaycastHost): boolean {
  if (timeZone !== systemTimeZone()) return true;
  if (!starter) return false;
  if (starter.setUp !== host.setUp || starter.parent !== host.parent) return true;
  return starter.pid !== host.pid && starter.handovers < MAX_HANDOVERS;
}

/** `host`, as it is to be noted in the server that replaces this one. */
export function succeeding(host: RaycastHost, last?: { startedAt: number; origin?: Origin }): RaycastHost {
  const starter = last?.origin?.host;
  const isQuick = starter?.parent === host.parent && starter.pid !== host.pid;
  return { ...host, handovers: last && isQuick && Date.now() - last.startedAt < YOUNG_MS ? starter.handovers + 1 : 0 };
}

/** Raycast runs a copy of the clone's bundle. A server is judged by its own copy, unless `own` is a later release. */
export function bundleBehind(origin: Origin | undefined, own: Bundle): Bundle {
  if (!origin || origin.folder === own.folder) return own;
  if (PRODUCT.version.localeCompare(origin.version, "en", { numeric: true }) > 0) return own;
  const running = resolveBundle(origin.folder);
  return existsSync(running.entry) ? running : own;
}

/** Read from the disk, since Node keeps the first zone that it saw, in Raycast as in the server. */
function systemTimeZone(): string {
  try {
    const file = realpathSync.native(ZONE_FILE);
    return `${file} ${stampOf(file)}`;
  } catch {
    return "";
  }
}
