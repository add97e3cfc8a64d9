/** A sleep, however long, counts as this much at most. */
const TICK_MS = 250;

/**
 * A time limit that stands still while the Mac sleeps or the process is frozen. Node's own timers are all due at once
 * on waking, before the work that they limit has had a chance.
 */
export class Countdown {
  #timer?: NodeJS.Timeout;
  #tickedAt = 0;
  #pauses = 0;

  constructor(
    private leftMs: number,
    private readonly onEnd: () => void,
  ) {
    this.#start();
  }

  /** Gives the way to go on. Pauses may overlap. */
  pause(): () => void {
    let isPaused = true;
    if (this.#pauses++ === 0) this.#stop();
    return () => {
      if (isPaused && --this.#pauses === 0) this.#start();
      isPaused = false;
    };
  }

  cancel(): void {
    this.pause();
  }

  #start(): void {
    this.#tickedAt = performance.now();
    this.#timer = setTimeout(() => this.#tick(), Math.max(0, Math.min(this.leftMs, TICK_MS)));
  }

  #stop(): void {
    clearTimeout(this.#timer);
    this.leftMs -= Math.min(performance.now() - this.#tickedAt, TICK_MS);
  }

  #tick(): void {
    this.leftMs -= TICK_MS;
    if (this.leftMs > 0) return this.#start();
    this.cancel();
    this.onEnd();
  }
}
