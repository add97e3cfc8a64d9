import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type * as Lockfile from "proper-lockfile";
import { codeOf } from "../util/errors";
import { explainWrite, makePrivateFolder } from "../system/files";

/** A holder renews its lock while it lives, so one this old belongs to a process that was killed. */
const STALE_MS = 5000;
const RETRY_MS = 15;
const OPTIONS: Lockfile.LockOptions = { realpath: false, stale: STALE_MS, onCompromised: () => {} };

/** Runs `work` while no other process does so for `file`. Synchronous: Raycast may unload a command at any await. */
export function withLock<T>(file: string, work: () => T): T {
  const release = acquireBlocking(file);
  try {
    return work();
  } finally {
    release();
  }
}

/** Waits for the lock on `file`, and returns the way to release it. */
export async function acquireLock(file: string, signal: AbortSignal): Promise<() => Promise<void>> {
  makePrivateFolder(dirname(file));
  for (;;) {
    try {
      const release = await lockfile().lock(file, OPTIONS);
      // Releasing fails only if the lock is lost already.
      return () => release().catch(() => {});
    } catch (error) {
      if (codeOf(error) !== "ELOCKED") throw error;
      await sleep(RETRY_MS, undefined, { signal });
    }
  }
}

function acquireBlocking(file: string): () => void {
  const deadline = Date.now() + 2 * STALE_MS;
  for (;;) {
    try {
      makePrivateFolder(dirname(file));
      return lockfile().lockSync(file, OPTIONS);
    } catch (error) {
      if (codeOf(error) !== "ELOCKED") throw explainWrite(file, error);
      if (Date.now() > deadline) throw new Error(`Another process keeps ${file} locked. Try again in a moment.`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** Loaded on first use: a healthy tick takes no lock, and loading this would be a sixth of its work. */
function lockfile(): typeof Lockfile {
  return require("proper-lockfile");
}
