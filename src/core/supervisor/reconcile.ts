import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { acquireLock } from "../settings/lock";
import type { Bundle, Paths } from "../settings/paths";
import { findDiskFault, ifDiskAllows } from "../system/disk";
import { messageOf } from "../util/errors";
import { askStatus } from "./control";
import { updateLauncherScript } from "./launcher-script";
import { crashReason, type Launch, launchStore, nextLaunchAt } from "./launches";
import { bundleBehind, isOutdated, type RaycastHost, succeeding } from "./origin";
import { launchServer, stopServer } from "./process";
import type { Status } from "./protocol";
import { fingerprintOf, readWish } from "./wish";

export type ServerState =
  { kind: "running"; status: Status } | { kind: "stopped" } | { kind: "failing"; reason: string; retryAt: number };

/** A server that has lasted this long is no longer part of a crash loop. */
const STABLE_MS = 2 * 60_000;
const LOCK_MS = 60_000;

/** How things stand. Changes nothing. */
export async function observe(paths: Paths): Promise<ServerState> {
  const status = await askStatus(paths);
  if (status) return { kind: "running", status };
  return readWish(paths).isRunning ? failing(paths, launchStore(paths).read()) : { kind: "stopped" };
}

/** Makes the server match the wish. When it does already, this starts no process and takes no lock. */
export async function reconcile(paths: Paths, bundle: Bundle, host?: RaycastHost): Promise<ServerState> {
  ifDiskAllows(() => updateLauncherScript(paths, bundle));
  const settled = asWished(paths, bundle, await askStatus(paths), host);
  if (settled) return settled;
  const fault = findDiskFault(paths.state);
  if (fault) return withoutDisk(paths, fault);

  const release = await acquireLock(join(paths.state, "reconcile"), AbortSignal.timeout(LOCK_MS));
  try {
    // Whoever held the lock may have done the work.
    const status = await askStatus(paths);
    return asWished(paths, bundle, status, host) ?? (await replace(paths, bundle, status, host));
  } finally {
    release();
  }
}

/** For a stop that the disk took no note of. Gives what to tell the user. */
export async function stopUnnoted(paths: Paths): Promise<string> {
  await stopServer(paths, launchStore(paths).read(), (await askStatus(paths)) !== undefined);
  return "The server has stopped, but the disk took no note of it. Stop it again once the disk is in order, or the menu starts it.";
}

/** A server can be stopped, and none started. So one that runs is kept, even if it is due to be replaced. */
async function withoutDisk(paths: Paths, fault: string): Promise<ServerState> {
  const status = await askStatus(paths);
  if (readWish(paths).isRunning)
    return status ? { kind: "running", status } : { kind: "failing", reason: fault, retryAt: 0 };
  const store = launchStore(paths);
  await stopServer(paths, store.read(), status !== undefined);
  store.remove();
  return { kind: "stopped" };
}

function asWished(paths: Paths, bundle: Bundle, status?: Status, host?: RaycastHost): ServerState | undefined {
  const wish = readWish(paths);
  const store = launchStore(paths);
  const launch = store.read();
  if (!wish.isRunning) return status || launch ? undefined : { kind: "stopped" };
  if (status?.fingerprint !== fingerprintOf(paths, bundleBehind(status?.origin, bundle), wish)) return undefined;
  if (host && status.origin && !status.isInUse && isOutdated(status.origin, host)) return undefined;
  if (launch?.count && Date.now() - status.startedAt > STABLE_MS) store.write({ ...launch, count: 0 });
  return { kind: "running", status };
}

async function replace(paths: Paths, bundle: Bundle, status?: Status, host?: RaycastHost): Promise<ServerState> {
  const store = launchStore(paths);
  const last = store.read();
  await stopServer(paths, last, status !== undefined);

  // Stopping takes a while, and the user may have changed their mind.
  const wish = readWish(paths);
  if (!wish.isRunning) {
    store.remove();
    return { kind: "stopped" };
  }

  const fingerprint = fingerprintOf(paths, bundle, wish);
  // Replacing a healthy server is no part of a crash loop.
  const isRepeat =
    !status?.fingerprint && last?.fingerprint === fingerprint && last.at >= wish.askedAt && last.at <= Date.now();
  if (isRepeat && Date.now() < nextLaunchAt(last)) {
    // That process is gone, and later ticks need not look for it.
    store.write({ ...last, pid: undefined });
    return failing(paths, last);
  }

  const launch: Launch = { fingerprint, instance: randomUUID(), at: Date.now(), count: isRepeat ? last.count + 1 : 1 };
  store.write(launch);
  try {
    store.write({
      ...launch,
      pid: await launchServer(paths, bundle, launch.instance, host && succeeding(host, status)),
    });
  } catch (error) {
    store.write({ ...launch, error: messageOf(error) });
  }
  return observe(paths);
}

function failing(paths: Paths, launch: Launch | undefined): ServerState {
  const reason = launch ? (launch.error ?? crashReason(paths)) : "The server has not been started yet.";
  return { kind: "failing", reason, retryAt: launch ? nextLaunchAt(launch) : 0 };
}
