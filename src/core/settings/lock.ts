import { randomUUID } from "node:crypto";
import { lstatSync, lutimesSync, readlinkSync, rmSync, symlinkSync, unlinkSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread } from "node:worker_threads";
import { explainWrite, makePrivateFolder } from "../system/files";
import { codeOf } from "../util/errors";

const RETRY_MS = 15;
const RENEW_MS = 1000;
/** For this long a waiter must itself have seen no renewal. A lock's date proves nothing after a sleep. */
const SILENCE_MS = 5000;
/** A process that still exists may be frozen. After this long, it is more likely another one with the same id. */
const FROZEN_MS = 60_000;

/** Runs `work` while no other process does so for `file`. Synchronous: Raycast may unload a command at any await. */
export function withLock<T>(file: string, work: () => T): T {
  const lock = new Lock(file);
  while (!lock.take()) {
    if (lock.waitedMs > 2 * SILENCE_MS) throw new Error(`Another process keeps ${file} locked. Try again in a moment.`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  }
  try {
    return work();
  } finally {
    lock.release();
  }
}

/** Waits for the lock on `file`, and returns the way to release it. */
export async function acquireLock(file: string, signal: AbortSignal): Promise<() => void> {
  const lock = new Lock(file);
  while (!lock.take()) await sleep(RETRY_MS, undefined, { signal });
  const renewal = setInterval(() => lock.renew(), RENEW_MS).unref();
  return () => {
    clearInterval(renewal);
    lock.release();
  };
}

/**
 * A symbolic link whose target names its holder, since that is made in one step. Lock libraries go by a lock's date
 * alone, and so break the lock of a holder that has only slept. Earlier releases made a folder, which names nobody.
 */
class Lock {
  /** In waking time, counted by the tries. */
  waitedMs = 0;
  readonly #path: string;
  /** A thread can be ended while its process lives on, so it gives no process id. */
  readonly #name = `${isMainThread ? process.pid : "thread"} ${randomUUID()}`;
  #seen = { state: "", atMs: 0 };

  constructor(private readonly file: string) {
    this.#path = `${file}.lock`;
  }

  take(): boolean {
    try {
      makePrivateFolder(dirname(this.#path));
      symlinkSync(this.#name, this.#path);
      return true;
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw explainWrite(this.file, error);
    }
    this.waitedMs += RETRY_MS;
    const holder = this.#holder();
    if (!holder || !this.#isAbandoned(holder)) return false;
    // Otherwise a second waiter could remove the lock that the first has just taken.
    withLock(this.#path, () => {
      if (this.#holder()?.state !== holder.state) return;
      if (holder.name) unlinkSync(this.#path);
      else rmSync(this.#path, { recursive: true, force: true });
    });
    return this.take();
  }

  renew(): void {
    this.#ifHeld(() => lutimesSync(this.#path, new Date(), new Date()));
  }

  release(): void {
    this.#ifHeld(() => unlinkSync(this.#path));
  }

  #isAbandoned({ name, renewedAt, state }: Holder): boolean {
    if (state !== this.#seen.state) this.#seen = { state, atMs: this.waitedMs };
    const pid = parseInt(name);
    if (pid > 0 && !exists(pid)) return true;
    const mayBeFrozen = pid > 0 && Math.abs(Date.now() - renewedAt) < FROZEN_MS;
    return !mayBeFrozen && this.waitedMs - this.#seen.atMs >= SILENCE_MS;
  }

  #holder(): Holder | undefined {
    try {
      const stats = lstatSync(this.#path);
      const name = stats.isSymbolicLink() ? readlinkSync(this.#path) : "";
      return { name, renewedAt: stats.mtimeMs, state: `${name} ${stats.mtimeMs}` };
    } catch {
      // It has just been released.
      return undefined;
    }
  }

  #ifHeld(change: () => void): void {
    try {
      if (readlinkSync(this.#path) === this.#name) change();
    } catch {
      // The lock is lost already, or the next waiter will find it abandoned.
    }
  }
}

interface Holder {
  name: string;
  renewedAt: number;
  /** Changes with the holder, and with each renewal. */
  state: string;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    // One that may not be signalled is another user's, and so not the holder.
    return false;
  }
}
