import { LIMITS } from "../../core/util/limits";
import { untilQuiet } from "../activity/quiet";

/** A timer may be a pause within the work, or have nothing to do with it. */
export const OAUTH_PATIENCE = {
  work: /^(FSReq|FileHandle|GetAddrInfo|Connect|TCPSocket|Process)/,
  idleMs: 30,
  timersMs: 500,
  limitMs: LIMITS.viewLoadMs,
};

/**
 * Lets parallel callers take a step one at a time. Whoever is told to go and get tokens keeps the turn until they are
 * stored. Nothing says who is calling, and it may be the same caller again, so the turn also ends when all is quiet.
 */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();
  #isKept = false;

  constructor(private readonly isAsking: () => boolean) {}

  take<T>(step: () => Promise<T>, keepsTurn: (result: T) => boolean): Promise<T> {
    const turn = this.#last.then(async () => {
      await untilQuiet({ ...OAUTH_PATIENCE, isAsking: this.isAsking, isOver: () => !this.#isKept });
      const result = await step();
      this.#isKept = keepsTurn(result);
      return result;
    });
    this.#last = turn.catch(() => {});
    return turn;
  }

  release(): void {
    this.#isKept = false;
  }
}
