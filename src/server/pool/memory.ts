import { LIMITS } from "../../core/util/limits";
import { within } from "../../core/util/promises";
import type { Thread } from "./thread";
import { outOfMemory } from "./worker";

const CHECK_MS = 50;
const WAITING_CHECK_MS = 500;
/** No worker can exit while it is being inspected. */
const INSPECTION_MS = 1000;
/** The heap and what lies outside it, such as buffers. Only code in the worker can tell the latter. */
const USAGE = "((used) => used.heapUsed + Math.max(used.external, used.arrayBuffers))(process.memoryUsage())";
const QUESTION = JSON.stringify({ id: 1, method: "Runtime.evaluate", params: { expression: USAGE, silent: true } });

/**
 * Ends a worker that takes too much memory. V8's own limit cannot be left to do it: it counts no buffers, and where
 * the allocation that crosses it is large, as when one array keeps growing, V8 aborts the whole process.
 */
export class MemoryGuard {
  #timer?: NodeJS.Timeout;
  /** That of the check to come. */
  #delayMs = Infinity;

  constructor(private readonly threads: ReadonlySet<Thread>) {}

  /** Watches until no thread is busy or holds a view. */
  watch(): void {
    const states = [...this.threads].map(({ state }) => state);
    const delayMs = states.includes("busy") ? CHECK_MS : states.includes("waiting") ? WAITING_CHECK_MS : Infinity;
    if (delayMs >= this.#delayMs) return;
    clearTimeout(this.#timer);
    this.#delayMs = delayMs;
    this.#timer = setTimeout(() => void this.#check(), delayMs).unref();
  }

  async #check(): Promise<void> {
    this.#delayMs = 0;
    if (process.features.inspector && process.memoryUsage.rss() > LIMITS.workerMemoryBytes) {
      const oversized = await findOversized();
      this.threads.forEach((thread) => thread.id === oversized && thread.end(outOfMemory()));
    }
    this.#delayMs = Infinity;
    this.watch();
  }
}

/** The id of a thread over the limit. The inspector can question one that is in a loop, and opens no port for that. */
async function findOversized(): Promise<number | undefined> {
  const inspector = new (await import("node:inspector")).Session();
  const threadIds = new Map<string, number>();
  const ask = (sessionId: string): void =>
    inspector.post("NodeWorker.sendMessageToWorker", { sessionId, message: QUESTION });

  const found = new Promise<number | undefined>((resolve) => {
    inspector.on("NodeWorker.attachedToWorker", ({ params: { sessionId, workerInfo } }) => {
      threadIds.set(sessionId, Number(/\d+/.exec(workerInfo.title)));
      ask(sessionId);
    });
    inspector.on("NodeWorker.receivedMessageFromWorker", ({ params: { sessionId, message } }) => {
      if (JSON.parse(message).result?.result?.value > LIMITS.workerMemoryBytes) resolve(threadIds.get(sessionId));
    });
  });
  inspector.connect();
  inspector.post("NodeWorker.enable", { waitForDebuggerOnStart: false });
  const asking = setInterval(() => threadIds.forEach((_id, sessionId) => ask(sessionId)), CHECK_MS);
  try {
    return await within(INSPECTION_MS, found);
  } finally {
    clearInterval(asking);
    inspector.disconnect();
  }
}
