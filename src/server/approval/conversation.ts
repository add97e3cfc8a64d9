import { Countdown } from "../../core/util/countdown";
import { Places } from "../../core/util/places";
import type { Refusal, Standing } from "./policy";

/** What one call of a client shares with the commands that it launches: they have one user to ask. */
export class Conversation {
  /** Of the act that began last, which covers what it launches. */
  standing?: Standing;
  /** Those of this call. A view may remember earlier ones. */
  readonly refusals = new Set<Refusal>();
  readonly #floor = new Places(1);
  readonly #limits = new Set<Countdown>();

  /** A time limit that stands still while the user is being asked. */
  limit(ms: number, onEnd: () => void): Countdown {
    const limit = new Countdown(ms, onEnd);
    this.#limits.add(limit);
    return limit;
  }

  /** One question at a time, since its answer may settle the next. */
  async inTurn<T>(ask: () => Promise<T>): Promise<T> {
    const resumes = [...this.#limits].map((limit) => limit.pause());
    const leave = await this.#floor.take();
    try {
      return await ask();
    } finally {
      leave();
      resumes.forEach((resume) => resume());
    }
  }
}
