import { LIMITS } from "../../core/util/limits";
import type { CommandInput } from "../../core/messages/command";
import type { Job, Outcome } from "../../core/messages/job";
import { type Claim, Crew } from "./crew";
import type { RunHandlers, Thread } from "./thread";

export interface Task extends RunHandlers {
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

interface Waiting extends Claim {
  start(thread: Thread): void;
}

/** About what starting a worker takes. Many are free again sooner. */
const PATIENCE_MS = 50;

/** Runs tasks in workers, with a queue for those that cannot have one yet. */
export class Pool {
  readonly #queue = new Set<Waiting>();
  readonly #crew: Crew;
  #isDispatching = false;

  constructor(workerFile: string) {
    this.#crew = new Crew(workerFile, () => this.#dispatch());
  }

  get isInUse(): boolean {
    return this.#crew.isInUse;
  }

  /** Starts a worker for whichever extension needs one next, and another after any call that leaves no spare. */
  keepSpare(): void {
    this.#crew.keepSpare();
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
      this.#crew.replaceSpare();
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
  close(): Promise<boolean> {
    return this.#crew.close();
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
        const thread = this.#crew.threadFor(waiting);
        if (!thread) continue;
        this.#queue.delete(waiting);
        waiting.start(thread);
        this.#crew.memory.watch();
      }
    } finally {
      this.#isDispatching = false;
    }
  }
}
