import { AsyncResource, executionAsyncResource } from "node:async_hooks";

/** What has led to a callback since the client last acted. It tells a debounce from a clock, and work from a loop. */
export interface Lineage {
  /** The delays of all timers on the way, added up. */
  waitedMs: number;
  /** The delay of the last of them. */
  delayMs?: number;
  /** That timer had the same delay as the one before. */
  repeats?: boolean;
  /** How many renders have each brought on the next, with no pause between them. */
  renders: number;
  /** The serial of the action that it began with, if it began with one. */
  action?: number;
}

const FRESH: Lineage = { waitedMs: 0, renders: 0 };
/** A shorter timer only yields. How often a longer one ticks, as for a spinner, says how slow the work behind it is. */
const PAUSE_MS = 2;
const lineages = new WeakMap<object, Lineage>();
let causeOfRender: Lineage | undefined;

export function lineageOf(resource: object): Lineage {
  return lineages.get(resource) ?? FRESH;
}

/** Hands the running callback's lineage on to a promise, request or timer that it has just made. */
export function inherit(resource: object): void {
  const lineage = lineages.get(executionAsyncResource());
  if (lineage) lineages.set(resource, lineage);
}

export function addDelay(timer: object, delayMs: number): void {
  const before = lineageOf(timer);
  lineages.set(timer, {
    ...before,
    waitedMs: before.waitedMs + delayMs,
    delayMs,
    repeats: before.delayMs === delayMs,
    renders: delayMs < PAUSE_MS ? before.renders : 0,
  });
}

/**
 * Notes that the running callback asks for a render, and gives the length of its chain. One render serves many, and
 * descends from the freshest.
 */
export function noteUpdate(): number {
  const own = lineageOf(executionAsyncResource());
  const other = causeOfRender ?? own;
  const freshest = own.waitedMs < other.waitedMs ? own : other;
  // An update that changes nothing brings no render, so the other one may be left from an action long ago.
  causeOfRender = { ...freshest, renders: Math.min(own.renders, other.renders), action: own.action };
  return own.renders;
}

/**
 * Counts a render in the running callback, and gives the length of its chain. One that the command has not asked for
 * adds nothing: how often React retries a suspended view depends on the machine's speed.
 */
export function addRender(): number {
  const resource = executionAsyncResource();
  const lineage = causeOfRender ? { ...causeOfRender, renders: causeOfRender.renders + 1 } : lineageOf(resource);
  causeOfRender = undefined;
  lineages.set(resource, lineage);
  return lineage.renders;
}

/** The action that the running callback comes of, however long ago that was. */
export function causingAction(): number | undefined {
  return lineageOf(executionAsyncResource()).action;
}

/** Runs `work` as the start of a lineage. */
export function afresh<T>(work: () => T, start?: Partial<Lineage>): T {
  const scope = new AsyncResource("RayBridgeInput");
  lineages.set(scope, { ...FRESH, ...start });
  return scope.runInAsyncScope(work);
}
