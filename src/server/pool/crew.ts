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

/** Starting a worker takes the processor from a reply on its way, and from a call that follows at once. */
const LULL_MS = 10;
/** Calls that keep coming put the spare off no longer than this. */
const NO_LULL_MS = 200;

/**
 * The workers: reused within an extension, and capped in number. One in which a view waits does not count, since views
 * have a cap of their own.
 */
export class Crew {
  readonly #owners = new Map<Thread, string>();
  readonly #alive = new Set<Thread>();
  readonly memory = new MemoryGuard(this.#alive);
  #spare?: Thread;
  #lull?: NodeJS.Timeout;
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
    if (this.#spare) return;
    clearTimeout(this.#lull);
    this.#lull = setTimeout(() => this.#startSpare(), LULL_MS);
    setTimeout(() => this.#startSpare(), NO_LULL_MS).unref();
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
    const isSurplus = ([thread, owner]: [Thread, string]): boolean =>
      isIdle(thread) && (held === 0 || this.#threadsOf(owner).length > held + 1);
    return this.#cold()[0] ?? [...this.#owners].find(isSurplus)?.[0];
  }

  /** Those that have been idle for a while, the longest first. */
  #cold(): Thread[] {
    return [...this.#owners.keys()]
      .filter(({ coldSince }) => coldSince)
      .sort((a, b) => Number(a.coldSince) - Number(b.coldSince));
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
    if (!this.#keepsSpare || this.#spare) return;
    // It takes the place of the cold ones. The last stays, for a model that goes back and forth between two extensions.
    for (const thread of this.#cold().slice(0, -1)) thread.end();
    this.#spare = this.#startThread();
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
