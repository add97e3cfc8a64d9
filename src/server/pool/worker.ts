// Node's side of a worker: how it is started, measured and stopped.
import type { EventLoopUtilization } from "node:perf_hooks";
import { Worker } from "node:worker_threads";
import { codeOf, messageOf } from "../../core/util/errors";
import { LIMITS, MIB } from "../../core/util/limits";
import { nodeOptions } from "./node-options";

/** Leaves room for a large allocation above `MemoryGuard`'s limit. From 2048 on, V8 lets far more garbage pile up. */
const OLD_HEAP_MB = 2000;
/** Code that `MemoryGuard` runs in a worker can swallow the order to end, so that is repeated. */
const INSIST_MS = 500;
/** A waiting view may not use nearly a whole processor for this long. */
const SPIN_MS = 15_000;

export function startWorker(file: string): Worker {
  return new Worker(file, {
    ...nodeOptions(),
    // Leave both unread: Node passes a read on to the streams that `silenceOutput` replaces, and the worker fails.
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: OLD_HEAP_MB },
  });
}

export function terminate(worker: Worker, exited: Promise<unknown>): void {
  const insisting = setInterval(() => void worker.terminate(), INSIST_MS).unref();
  void exited.then(() => clearInterval(insisting));
  void worker.terminate();
}

/** Gives the way to ask, now and then, whether the worker is spinning. */
export function watchLoad({ performance: { eventLoopUtilization } }: Worker): () => boolean {
  let since: EventLoopUtilization | undefined;
  return () => {
    const { idle, active, utilization } = eventLoopUtilization((since ??= eventLoopUtilization()));
    if (idle + active < SPIN_MS) return false;
    since = undefined;
    return utilization > 0.9;
  };
}

export function outOfMemory(): Error {
  return new Error(
    `The tool ran out of memory (the limit is ${LIMITS.workerMemoryBytes / MIB} MB). Ask for less at once.`,
  );
}

export function explain(error: unknown): Error {
  return codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY"
    ? outOfMemory()
    : new Error(`The tool's worker failed: ${messageOf(error)}`);
}
