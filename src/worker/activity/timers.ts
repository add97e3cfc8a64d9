import { LIMITS } from "../../core/util/limits";
import { addDelay, lineageOf } from "./lineage";

/** Node has no public way to read these. The tests of settling fail if they change. */
interface Timer {
  _idleTimeout: number;
  _repeat: number | null;
  _destroyed: boolean;
  hasRef(): boolean;
}

/** The longest debounce or pause. A longer timer is a poll, or a request's time limit. */
const SOON_MS = 2000;
/** Timers that follow one another are waited for this long in all. */
const CHAIN_MS = 4000;
/** A timer that has repeated for this long is a clock. */
const CLOCK_MS = 1000;
/** One that is not waited for is still worth a mention below this. */
const NEAR_MS = 5000;

/** The timers that a command has set, by whatever means. */
export class Timers {
  readonly #all = new Set<Timer>();
  readonly #awaited = new WeakSet<Timer>();

  get isDueSoon(): boolean {
    return this.#pending().some((timer) => this.#awaited.has(timer) || isDueSoon(timer));
  }

  get isNear(): boolean {
    return this.#pending().some((timer) => timer._idleTimeout < NEAR_MS);
  }

  /** Whether one may be what a loading view waits for. */
  get mayEndLoading(): boolean {
    return this.#pending().some((timer) => timer._repeat === null || timer._idleTimeout < LIMITS.viewLoadMs);
  }

  add(resource: object): void {
    if (!isTimer(resource)) return;
    addDelay(resource, resource._idleTimeout);
    this.#all.add(resource);
  }

  forget(resource: object): void {
    if (isTimer(resource)) this.#all.delete(resource);
  }

  noteFired(resource: object): void {
    if (!isTimer(resource)) return;
    this.#awaited.delete(resource);
    if (resource._destroyed) this.#all.delete(resource);
    else addDelay(resource, resource._idleTimeout);
  }

  /** Makes each clock's next tick due. */
  awaitClocks(): void {
    for (const timer of this.#pending()) if (timer._idleTimeout <= CLOCK_MS) this.#awaited.add(timer);
  }

  clear(): void {
    this.#all.clear();
  }

  /** Without those that would not keep a process alive, such as `AbortSignal.timeout` and a socket's. */
  #pending(): Timer[] {
    for (const timer of this.#all) if (timer._destroyed) this.#all.delete(timer);
    return [...this.#all].filter((timer) => timer.hasRef());
  }
}

function isDueSoon(timer: Timer): boolean {
  const { waitedMs, repeats } = lineageOf(timer);
  const isClock = repeats && waitedMs - timer._idleTimeout >= CLOCK_MS;
  return timer._idleTimeout <= SOON_MS && waitedMs <= CHAIN_MS && !isClock;
}

function isTimer(resource: object): resource is Timer {
  return "_idleTimeout" in resource;
}
