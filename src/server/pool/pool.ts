import { LIMITS } from "../../core/util/limits";
import { within } from "../../core/util/promises";
import type { CommandInput } from "../../core/messages/command";
import type { Job, Outcome } from "../../core/messages/job";
import { MemoryGuard } from "./memory";
import { type Attendant, Thread } from "./thread";

export interface Task extends Attendant {
  job: Job;
  /** Tasks with the same owner may use the same worker, one after the other. */
  owner: string;
  /** Takes the task out of the queue, or ends its worker. */
  signal: AbortSignal;
  /** Another task's worker waits for it. In the queue, the two could wait for each other. */
  isAwaited?: boolean;
  /** Called when the task leaves the queue. It may throw, to refuse the task after all. */
  onStart?(): void;
}

interface Waiting {
  owner: string;
  /** It would rather wait for one of its extension's busy workers than have another started. */
  isPatient: boolean;
  isAwaited?: boolean;
  start(thread: Thread): void;
}

/** About what starting a worker takes. Many are free again sooner. */
const PATIENCE_MS = 50;

/**
 * The workers: reused within an extension, capped in number, with a queue for the calls beyond the cap. One in which a
 * view waits does not count, since views have a cap of their own.
 */
export class Pool {
  readonly #owners = new Map<Thread, string>();
  readonly #queue = new Set<Waiting>();
  readonly #alive = new Set<Thread>();
  readonly #memory = new MemoryGuard(this.#alive);
  #spare?: Thread;
  #keepsSpare = false;
  #isDispatching = false;

  constructor(private readonly workerFile: string) {}

  get isInUse(): boolean {
    return [...this.#alive].some(({ state }) => state === "busy" || state === "waiting");
  }

  /** From now on, keeps one worker started for whichever extension needs it next. */
  keepSpare(): void {
    this.#keepsSpare = true;
    this.#startSpare();
  }

  async run(task: Task): Promise<Outcome> {
    const { job, owner, signal } = task;
    signal.throwIfAborted();
    // Calls that wait by choice must not get another refused.
    if (this.#queue.size >= LIMITS.queuedCalls) this.#hurry(...this.#queue);
    if (this.#queue.size >= LIMITS.queuedCalls) {
      throw new Error(`RayBridge is busy: ${LIMITS.queuedCalls} calls are waiting already. Try again in a moment.`);
    }

    let thread: Thread | undefined;
    let abort = (): void => {};
    let patience: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Outcome>((resolve, reject) => {
        const waiting: Waiting = {
          owner,
          isPatient: true,
          isAwaited: task.isAwaited,
          start(given) {
            thread = given;
            try {
              task.onStart?.();
              thread.run(job, task).then(resolve, reject);
            } catch (error) {
              reject(error);
              thread.end();
            }
          },
        };
        abort = () => (this.#queue.delete(waiting) ? reject(signal.reason) : thread?.end(signal.reason));
        signal.addEventListener("abort", abort);
        this.#queue.add(waiting);
        this.#dispatch();
        if (!thread) patience = setTimeout(() => this.#hurry(waiting), PATIENCE_MS);
      });
    } finally {
      clearTimeout(patience);
      signal.removeEventListener("abort", abort);
      // Not sooner: starting a worker would take the processor from the call.
      if (!this.#spare) setTimeout(() => this.#startSpare(), 0);
    }
  }

  /** Goes on in the view that waits in `thread`. */
  async resume(thread: Thread, input: CommandInput, task: Task): Promise<Outcome> {
    const { signal } = task;
    const abort = (): void => thread.end(signal.reason);
    signal.throwIfAborted();
    task.onStart?.();
    signal.addEventListener("abort", abort);
    try {
      return await thread.resume(input, task);
    } finally {
      signal.removeEventListener("abort", abort);
    }
  }

  /** Lets unawaited work use up its grace, and ends all workers. False if one is stuck in a call to the system. */
  async close(): Promise<boolean> {
    this.#keepsSpare = false;
    const threads = [...this.#alive];
    threads.forEach((thread) => thread.finish());
    return (await within(LIMITS.graceMs + 1000, Promise.all(threads.map((thread) => thread.exited)))) !== undefined;
  }

  #hurry(...calls: Waiting[]): void {
    for (const waiting of calls) waiting.isPatient = false;
    this.#dispatch();
  }

  #dispatch(): void {
    // Making room ends a thread, which reports back here.
    if (this.#isDispatching) return;
    this.#isDispatching = true;
    try {
      for (const waiting of this.#queue) {
        const thread = this.#threadFor(waiting);
        if (!thread) continue;
        this.#queue.delete(waiting);
        waiting.start(thread);
        this.#memory.watch();
      }
    } finally {
      this.#isDispatching = false;
    }
  }

  #threadFor({ owner, isPatient, isAwaited }: Waiting): Thread | undefined {
    const own = this.#threadsOf(owner);
    const hasEnough = !isAwaited && own.length >= (isPatient ? 1 : LIMITS.workersPerExtension);
    if (own.some(isIdle) || hasEnough) return own.find(isIdle);

    if (this.#isFull()) this.#dispensable(own.length)?.end();
    if (this.#isFull() && !isAwaited) return undefined;

    const thread = this.#spare ?? this.#startThread();
    this.#spare = undefined;
    this.#owners.set(thread, owner);
    return thread;
  }

  /**
   * An idle worker to end for an extension that has `held`. One that was just in use goes only to even out the shares:
   * otherwise busy extensions would keep ending each other's, and every other call would start a worker.
   */
  #dispensable(held: number): Thread | undefined {
    const idle = [...this.#owners].filter(([thread]) => isIdle(thread));
    const [thread] =
      idle.find(([{ isCold }]) => isCold) ??
      idle.find(([, owner]) => held === 0 || this.#threadsOf(owner).length > held + 1) ??
      [];
    return thread;
  }

  #threadsOf(owner: string): Thread[] {
    return this.#counted().filter((thread) => this.#owners.get(thread) === owner);
  }

  #isFull(): boolean {
    return this.#counted().length >= LIMITS.workers;
  }

  #counted(): Thread[] {
    return [...this.#owners.keys()].filter(({ state }) => state !== "waiting");
  }

  #startSpare(): void {
    if (this.#keepsSpare) this.#spare ??= this.#startThread();
  }

  #startThread(): Thread {
    const thread: Thread = new Thread(this.workerFile, () => {
      if (thread.state === "ended") this.#owners.delete(thread);
      if (thread === this.#spare) this.#spare = undefined;
      this.#dispatch();
    });
    this.#alive.add(thread);
    void thread.exited.then(() => this.#alive.delete(thread));
    return thread;
  }
}

function isIdle({ state }: Thread): boolean {
  return state === "idle";
}
