import { LIMITS } from "../../core/util/limits";
import { within } from "../../core/util/promises";
import { MemoryGuard } from "./memory";
import { Thread } from "./thread";

/** A call's wish for a worker. */
export interface Claim {
  owner: string;
  /** It would rather wait for one of its extension's busy workers than have another started. */
  isPatient: boolean;
  isAwaited?: boolean;
}

/**
 * The workers: reused within an extension, and capped in number. One in which a view waits does not count, since views
 * have a cap of their own.
 */
export class Crew {
  readonly #owners = new Map<Thread, string>();
  readonly #alive = new Set<Thread>();
  readonly memory = new MemoryGuard(this.#alive);
  #spare?: Thread;
  #keepsSpare = false;

  /** `onChange` is called when a claim that had to wait may have a chance. */
  constructor(
    private readonly workerFile: string,
    private readonly onChange: () => void,
  ) {}

  get isInUse(): boolean {
    return [...this.#alive].some(({ state }) => state === "busy" || state === "waiting");
  }

  keepSpare(): void {
    this.#keepsSpare = true;
    this.#startSpare();
  }

  replaceSpare(): void {
    if (!this.#spare) setTimeout(() => this.#startSpare(), 0);
  }

  /** Nothing, if the claim has to wait. */
  threadFor({ owner, isPatient, isAwaited }: Claim): Thread | undefined {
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

  async close(): Promise<boolean> {
    this.#keepsSpare = false;
    const threads = [...this.#alive];
    threads.forEach((thread) => thread.finish());
    return (await within(LIMITS.graceMs + 1000, Promise.all(threads.map((thread) => thread.exited)))) !== undefined;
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
      this.onChange();
    });
    this.#alive.add(thread);
    void thread.exited.then(() => this.#alive.delete(thread));
    return thread;
  }
}

function isIdle({ state }: Thread): boolean {
  return state === "idle";
}
