import type { Effect, Verdict } from "../../core/messages/effect";
import { causingAction } from "../activity/lineage";
import { WireEnd } from "../wire";
import { stopClock } from "./clock";

/** A change that waits for the bridge's verdict. `onEnd` is called once: with nothing if the change may go ahead. */
export class HeldChange {
  readonly #wire = new WireEnd<Verdict>();
  readonly #restartClock = stopClock();
  #isOver = false;

  constructor(
    effect: Effect,
    private readonly onEnd: (obstacle?: Error) => void,
  ) {
    this.#wire.port.on("message", (verdict: Verdict) => this.#take(verdict));
    this.#wire.connect({ type: "hold", effect, cause: causingAction() });
  }

  /** Waits for the verdict without the event loop. */
  block(): void {
    const verdict = this.#isOver ? undefined : this.#wire.wait();
    if (verdict) this.#take(verdict);
  }

  /** The change will not happen, whatever the verdict. */
  drop(reason: Error): void {
    this.#end(reason);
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
