import type { Effect, Verdict } from "../../core/messages/effect";
import { causingAction } from "../activity/lineage";
import { WireEnd } from "../wire";
import { stopClock } from "./clock";

/** Code that finishes sooner after beginning a change has just not awaited it. */
const MIN_TIMEOUT_MS = 100;

/** A change that waits for the bridge's verdict. `onEnd` is called once: with nothing if the change may go ahead. */
export class HeldChange {
  readonly cause = causingAction();
  readonly #wire = new WireEnd<Verdict>();
  readonly #restartClock = stopClock();
  #askedAt?: number;
  #isOver = false;

  constructor(
    private readonly effect: Effect,
    private readonly onEnd: (obstacle?: Error) => void,
  ) {
    this.#wire.port.on("message", (verdict: Verdict) => this.#take(verdict));
    // A script is written to its program just after the start.
    if (effect.kind === "program" && effect.script !== undefined) queueMicrotask(() => this.#ask());
    else this.#ask();
  }

  /** Waits for the verdict without the event loop. */
  block(): void {
    this.#ask();
    const verdict = this.#isOver ? undefined : this.#wire.wait();
    if (verdict) this.#take(verdict);
  }

  /** The change will not happen, whatever the verdict. */
  drop(reason: Error): void {
    this.#end(reason);
  }

  /** The code that began it has finished. If the user is still reading, it has timed out, so their yes comes too late. */
  abandon(): void {
    if (performance.now() - (this.#askedAt ?? Infinity) >= MIN_TIMEOUT_MS) this.#wire.port.postMessage("abandoned");
  }

  #ask(): void {
    if (this.#isOver || this.#askedAt !== undefined) return;
    this.#askedAt = performance.now();
    this.#wire.connect({ type: "hold", effect: this.effect, cause: this.cause });
  }

  #take(verdict: Verdict): void {
    this.#end(verdict.isAllowed ? undefined : new Refusal(verdict.reason));
  }

  #end(obstacle?: Error): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#wire.port.close();
    this.#restartClock();
    this.onEnd(obstacle);
  }
}

/** Its code is none of the system's, which libraries would take as a reason to try again or to go another way. */
export class Refusal extends Error {
  readonly code = "ERR_NOT_ALLOWED";
}
