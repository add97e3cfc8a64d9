import { LIMITS } from "../core/util/limits";
import { untilQuiet } from "./activity/quiet";
import { gate } from "./effects/gate";
import type { Run } from "./shim/run";

const UNFINISHED =
  "The command returned while a program or a request of its own was still under way, so how that ends is unknown.";
const WORK = /^(?!Timeout|Immediate)/;
/** A tool that only reads pays this for a timeout that it has not cleared. */
const TOOL_TIMERS_MS = 250;

/**
 * Many commands without a view start their work and return, and tell its outcome from a callback. This waits for
 * that. A timer alone gets less time, and no note, as it is mostly a timeout that nobody has cleared.
 */
export async function awaitLeftovers(run: Run): Promise<void> {
  run.state = "returned";
  const isQuiet = await untilQuiet({
    work: WORK,
    idleMs: LIMITS.graceMs,
    timersMs: LIMITS.graceMs,
    limitMs: LIMITS.leftoversMs,
    isAsking: () => run.isWorking,
    endsWithLoop: true,
  });
  if (!isQuiet) run.note(UNFINISHED);
}

/**
 * Nobody can be asked after the result, so a change that a tool has begun and not awaited would be refused behind a
 * result that tells of success. This waits for its question. Once a change has had a yes, that covers the rest.
 */
export async function awaitFirstChange(run: Run): Promise<void> {
  if (!gate.holdsChanges || gate.hasChanged) return;
  run.state = "returned";
  await untilQuiet({
    work: WORK,
    idleMs: TOOL_TIMERS_MS,
    timersMs: TOOL_TIMERS_MS,
    limitMs: LIMITS.graceMs,
    isAsking: () => run.isWorking,
    isOver: () => gate.hasChanged,
    endsWithLoop: true,
  });
}
