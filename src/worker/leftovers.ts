import { LIMITS } from "../core/util/limits";
import type { Run } from "./shim/run";

const UNFINISHED =
  "The command returned while a program or a request of its own was still under way, so how that ends is unknown.";

/**
 * Many commands without a view start their work and return, and tell its outcome from a callback. This waits for
 * that. A timer alone gets less time, and no note, as it is mostly a timeout that nobody has cleared.
 */
export async function awaitLeftovers(run: Run): Promise<void> {
  run.state = "returned";
  if (await loopEmptiesWithin(LIMITS.graceMs)) return;
  if (!hasTransfers() || (await loopEmptiesWithin(LIMITS.leftoversMs - LIMITS.graceMs))) return;
  // A question to the user is under way for as long as it takes, and its answer starts more work.
  if (run.isWorking) return run.finishEffects().then(() => awaitLeftovers(run));
  if (hasTransfers()) run.note(UNFINISHED);
}

function hasTransfers(): boolean {
  return process.getActiveResourcesInfo().some((kind) => kind !== "Timeout" && kind !== "Immediate");
}

function loopEmptiesWithin(ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const end = (isEmpty: boolean): void => {
      clearTimeout(timer);
      process.off("beforeExit", onEmpty);
      resolve(isEmpty);
    };
    const onEmpty = (): void => end(true);
    const timer = setTimeout(end, ms, false).unref();
    process.on("beforeExit", onEmpty);
  });
}
