import { LIMITS } from "../core/util/limits";
import { untilQuiet } from "./activity/quiet";
import type { Run } from "./shim/run";

const UNFINISHED =
  "The command returned while a program or a request of its own was still under way, so how that ends is unknown.";

/**
 * Many commands without a view start their work and return, and tell its outcome from a callback. This waits for
 * that. A timer alone gets less time, and no note, as it is mostly a timeout that nobody has cleared.
 */
export async function awaitLeftovers(run: Run): Promise<void> {
  run.state = "returned";
  const isQuiet = await untilQuiet({
    work: /^(?!Timeout|Immediate)/,
    idleMs: LIMITS.graceMs,
    timersMs: LIMITS.graceMs,
    limitMs: LIMITS.leftoversMs,
    isAsking: () => run.isWorking,
    endsWithLoop: true,
  });
  if (!isQuiet) run.note(UNFINISHED);
}
