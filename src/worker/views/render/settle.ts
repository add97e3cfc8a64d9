import { setImmediate as nextTurn } from "node:timers/promises";
import { LIMITS } from "../../../core/util/limits";
import { activity } from "../../activity/activity";
import { workingTime } from "../../effects/clock";
import type { Run } from "../../shim/run";

/** What the waiting needs to know of a view, and do to it. */
export interface Subject {
  run: Run;
  /** By its own word, or because a handler has not finished. */
  isLoading: boolean;
  /** It has closed Raycast's window, so nobody would see it finish loading. */
  isDismissed: boolean;
  throwIfFailed(): void;
  /** Does what Raycast does unasked, and some of that only to a view at rest. True if there was anything to do. */
  attend(isAtRest: boolean): boolean;
}

/** How a wait ended: the view is `stuck` if it says that it is loading while nothing is under way. */
export type Ending = "settled" | "stuck" | "overdue";

/** Work that cannot be seen from here, such as a native add-on's, gets this long to show itself. */
const STUCK_MS = 1000;

/** Waits until a view has loaded, and nothing that could change it is due. It sleeps between events. */
export class Settler {
  #inertSince?: number;

  constructor(readonly subject: Subject) {}

  async settle(): Promise<Ending> {
    const { subject } = this;
    let deadline = workingTime() + LIMITS.viewLoadMs;
    let previous: Ending | undefined;

    for (;;) {
      await nextTurn();
      while (subject.run.isWorking) {
        // Time spent on a question to the user is not the view's.
        const pausedAt = workingTime();
        await subject.run.finishEffects();
        deadline += workingTime() - pausedAt;
        await nextTurn();
      }
      subject.throwIfFailed();

      const verdict = this.#judge();
      // A second look, one turn later, catches what was between two of Node's queues.
      if (typeof verdict === "string" && verdict === previous) return verdict;
      previous = typeof verdict === "string" ? verdict : undefined;
      if (previous) continue;
      if (workingTime() >= deadline) return "overdue";
      if (typeof verdict === "number") await activity.nextEvent(Math.min(verdict, deadline));
    }
  }

  /** An ending, or the time up to which to wait for an event, or nothing if the next turn will bring one. */
  #judge(): Ending | number | undefined {
    const { subject } = this;
    const inertSince = this.#inertSince ?? workingTime();
    if (activity.hasTurnPending || subject.attend(false)) return undefined;

    this.#inertSince = undefined;
    const { isBusy, isInert, reviewAt, background } = activity.outlook;
    if (isBusy) return reviewAt;
    if (!subject.isLoading) return subject.attend(true) ? undefined : "settled";
    if (subject.isDismissed && background.every((kind) => kind === "timer")) return "settled";
    if (!isInert) return Infinity;

    if (subject.attend(true)) return undefined;
    this.#inertSince = inertSince;
    return workingTime() < inertSince + STUCK_MS ? inertSince + STUCK_MS : "stuck";
  }
}
