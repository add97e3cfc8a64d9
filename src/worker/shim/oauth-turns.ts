import { setTimeout as sleep } from "node:timers/promises";
import { LIMITS } from "../../core/util/limits";

const TICK_MS = 10;
/** How many ticks in a row must show no work. A timer may be a pause within the work, or have nothing to do with it. */
const QUIET_TICKS = { idle: 3, timers: 50 };
const INPUT_OUTPUT = /^(FSReq|FileHandle|GetAddrInfo|Connect|TCPSocket|Process)/;

/** This file's own timers, which are no sign of work. */
let sleepers = 0;

/** Waits until the extension's code has nothing under way, or `isOver`. Time in which it `isAsking` does not count. */
export async function untilQuiet(isAsking: () => boolean, isOver = (): boolean => false): Promise<void> {
  // Ticks, unlike a clock, stand still while the Mac sleeps.
  for (let quiet = 0, ticks = 0; !isOver() && ticks * TICK_MS < LIMITS.viewLoadMs; quiet++, ticks++) {
    sleepers++;
    await sleep(TICK_MS);
    // The timer that has just fired is still listed until this turn of the loop is over.
    await new Promise(setImmediate);
    sleepers--;
    const resources = process.getActiveResourcesInfo();
    const hasTimers = resources.filter((name) => name === "Timeout").length > sleepers;
    if (isAsking()) ticks = 0;
    if (isAsking() || resources.some((name) => INPUT_OUTPUT.test(name))) quiet = 0;
    if (quiet >= QUIET_TICKS[hasTimers ? "timers" : "idle"]) return;
  }
}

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
      await untilQuiet(this.isAsking, () => !this.#isKept);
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
