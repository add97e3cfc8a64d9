import { setTimeout as sleep } from "node:timers/promises";

/** When code that is not followed by `activity` counts as done. */
export interface Patience {
  /** The kinds of Node's resources that are work. */
  work: RegExp;
  /** For how long there must be none: with no timer set, and with one, which may be a pause within the work. */
  idleMs: number;
  timersMs: number;
  limitMs: number;
  /** Time in which this holds does not count. */
  isAsking(): boolean;
  isOver?(): boolean;
  /** Nobody else keeps the event loop going, so it is quiet as soon as that runs empty. */
  endsWithLoop?: boolean;
}

const TICK_MS = 10;

/** This file's own timers, which are no sign of work. */
let sleepers = 0;

/** Waits until the extension's code has nothing under way. False if it still had at the limit. */
export async function untilQuiet(patience: Patience): Promise<boolean> {
  const { work, idleMs, timersMs, limitMs, isAsking, isOver, endsWithLoop = false } = patience;
  let onEmpty = (): void => {};
  const emptied = new Promise<"empty">((resolve) => (onEmpty = () => resolve("empty")));
  if (endsWithLoop) process.once("beforeExit", onEmpty);
  try {
    // Ticks, unlike a clock, stand still while the Mac sleeps or a change is held.
    let isWorking = false;
    for (let quietMs = 0, waitedMs = 0; !isOver?.() && waitedMs < limitMs; waitedMs += TICK_MS) {
      if ((await Promise.race([tick(!endsWithLoop), emptied])) === "empty") return true;
      const resources = process.getActiveResourcesInfo();
      const hasTimers = resources.filter((name) => name === "Timeout").length > sleepers;
      if (isAsking()) waitedMs = 0;
      isWorking = isAsking() || resources.some((name) => work.test(name));
      quietMs = isWorking ? 0 : quietMs + TICK_MS;
      if (quietMs >= (hasTimers ? timersMs : idleMs)) return true;
    }
    return !isWorking;
  } finally {
    process.off("beforeExit", onEmpty);
  }
}

async function tick(ref: boolean): Promise<void> {
  sleepers += Number(ref);
  await sleep(TICK_MS, undefined, { ref });
  // The timer that has just fired is still listed until this turn of the loop is over.
  await new Promise(setImmediate);
  sleepers -= Number(ref);
}
