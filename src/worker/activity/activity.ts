import { createHook, executionAsyncResource } from "node:async_hooks";
import { workingTime } from "../effects/clock";
import { inherit } from "./lineage";
import { Timers } from "./timers";
import { Transfers } from "./transfers";

/** What a command has under way. */
export interface Outlook {
  /** Something is due that is worth waiting for. */
  isBusy: boolean;
  /** When patience with one of those things runs out. */
  reviewAt: number;
  /** The kinds of thing that go on although they are not waited for. */
  background: string[];
  /** Nothing at all is left that could call the command back. */
  isInert: boolean;
}

const REQUEST = /Req|ConnectWrap|FileHandle/;
const JOB = /^(QUERYWRAP|FSREQCALLBACK|.*REQUEST)$/;
const LISTENER = /Server|FSEvent|StatWatcher|UDP/;

/** Follows the timers and the I/O of the command in this worker, from before its module is evaluated. */
class Activity {
  readonly timers = new Timers();
  /** What Node does not list among its requests: look-ups, cryptography and, on Node 26, whole-file I/O. */
  readonly #jobs = new Map<object, string>();
  readonly #hook = createHook({
    init: (_id, type, _trigger, resource) => this.#noteStart(type, resource),
    after: () => this.#noteCallback(executionAsyncResource()),
  });
  #transfers?: Transfers;
  #hasThread = false;
  #wake?: () => void;

  /** React's scheduler runs on `setImmediate`. */
  get hasTurnPending(): boolean {
    return process.getActiveResourcesInfo().includes("Immediate");
  }

  get lastProgram(): Transfers["lastProgram"] {
    return this.#transfers?.lastProgram;
  }

  get outlook(): Outlook {
    const now = workingTime();
    const resources = process.getActiveResourcesInfo();
    const transfers = this.#transfers?.all ?? [];
    const awaited = transfers.filter(({ patientUntil }) => patientUntil > now);
    const isBusy =
      awaited.length > 0 || resources.some((name) => REQUEST.test(name)) || this.#hasJobs() || this.timers.isDueSoon;
    const listens = this.#hasThread || resources.some((name) => LISTENER.test(name));
    return {
      isBusy,
      reviewAt: awaited.reduce((first, { patientUntil }) => Math.min(first, patientUntil), Infinity),
      background: [...new Set(transfers.map(({ kind }) => kind)), ...(this.timers.isNear ? ["timer"] : [])],
      isInert: !isBusy && !listens && transfers.length === 0 && !this.timers.mayEndLoading,
    };
  }

  start(): void {
    this.#transfers ??= new Transfers(() => this.wake());
    this.#hook.enable();
  }

  stop(): void {
    this.#hook.disable();
    this.#transfers?.clear();
    this.timers.clear();
    this.#jobs.clear();
    this.#hasThread = false;
  }

  /** Resolves after the next callback from the event loop, on `wake`, or at the given time. */
  nextEvent(latest: number): Promise<void> {
    const earlier = this.#wake;
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.wake(), Math.ceil(latest - workingTime()));
      this.timers.forget(timer);
      this.#wake = () => {
        clearTimeout(timer);
        earlier?.();
        resolve();
      };
    });
  }

  wake(): void {
    const wake = this.#wake;
    this.#wake = undefined;
    wake?.();
  }

  #noteStart(type: string, resource: object): void {
    inherit(resource);
    if (type === "PROMISE") return;
    if (type === "Timeout") this.timers.add(resource);
    else if (type === "WORKER") this.#hasThread = true;
    else if (JOB.test(type)) this.#jobs.set(resource, type);
  }

  #noteCallback(resource: object): void {
    if (resource instanceof Promise) return;
    this.timers.noteFired(resource);
    this.#jobs.delete(resource);
    this.wake();
  }

  #hasJobs(): boolean {
    // What ran synchronously was announced too, but has no callback.
    for (const [job, type] of this.#jobs) if (type !== "QUERYWRAP" && !("ondone" in job)) this.#jobs.delete(job);
    return this.#jobs.size > 0;
  }
}

export const activity = new Activity();
