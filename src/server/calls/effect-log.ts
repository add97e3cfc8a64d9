import { type Effect, type Failure, isChange } from "../../core/messages/effect";

export interface Logged {
  effect: Effect;
  /** How often it began. A host that could not be reached has none. */
  times: number;
  /** Of its last try. */
  failure?: Failure;
}

/** Of changes, and again of the others. */
const MAX_EFFECTS = 100;

/** Effects in the order in which they first came, each once. */
export class EffectLog {
  /** How many there was no room for. */
  overflow = 0;
  readonly #logged = new Map<string, Logged>();
  readonly #counts = { changes: 0, others: 0 };

  get all(): Logged[] {
    return [...this.#logged.values()];
  }

  /** An effect has begun, or with `failure` has failed. True if that is news. */
  add(effect: Effect, failure?: Failure): boolean {
    const key = JSON.stringify(effect);
    const known = this.#logged.get(key);
    if (!known && this.#counts[isChange(effect) ? "changes" : "others"]++ >= MAX_EFFECTS) {
      if (!failure) this.overflow++;
      return false;
    }
    this.#logged.set(key, { effect, times: (known?.times ?? 0) + (failure ? 0 : 1), failure });
    return !known;
  }
}
