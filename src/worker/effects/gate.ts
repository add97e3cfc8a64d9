import { parentPort } from "node:worker_threads";
import { type Effect, type Failure, hasRaycastLink, isChange } from "../../core/messages/effect";
import type { Job } from "../../core/messages/job";
import type { FromWorker } from "../../core/messages/worker";
import { codeOf } from "../../core/util/errors";
import { HeldChange, Refusal } from "./held-change";

/** What the gate needs of a run. */
interface Subject {
  job: Job;
  warmth: { changed(): void };
  /** The result waits for this. */
  perform(work: () => Promise<void>): Promise<void>;
}

type FailureListener = (effect: Effect, failure: Failure) => void;

/** The code of an effect that its extension gave up on. */
export const ABORTED = "ABORT_ERR";

const send = (message: FromWorker): void => parentPort?.postMessage(message);

/** Every effect of the run in this worker passes here: it is reported, and first held if the bridge wants a say. */
class Gate {
  holdsChanges = false;
  /** Goes up with each call, opening and step. A connection that lasts passes the gate once in each. */
  act = 0;
  /** The kinds of effect that have begun since the last result. */
  readonly kinds = new Set<Effect["kind"]>();
  /** These also hear of what was refused or given up. */
  readonly failureListeners = new Set<FailureListener>();
  /** Whatever the run left behind could try that again, so its worker is not used for another. */
  hasRefused = false;
  /** A change of this run has begun. */
  hasChanged = false;
  #run?: Subject;
  /** Outlasts the run, as its unreferenced timers and sockets may. */
  #job?: Job;
  #isUnwatched = false;
  readonly #held = new Set<HeldChange>();
  readonly #usesOfStorage = new Map<string, Effect>();

  /** Whose effects these are. Nobody's during the bridge's own work. */
  get job(): Job | undefined {
    return this.#isUnwatched ? undefined : this.#job;
  }

  /** Whether an effect that is not yet known in full may turn out to be held. */
  get mayHold(): boolean {
    return this.job !== undefined && this.holdsChanges;
  }

  open(run: Subject): void {
    this.#run = run;
    this.#job = run.job;
    this.hasChanged = false;
    this.act++;
  }

  /** The result is given, so a change that is still held would happen behind the client's back. */
  endCall(): void {
    for (const change of [...this.#held]) change.drop(new Refusal("The call ended before this was allowed."));
    for (const effect of this.#usesOfStorage.values()) send({ type: "effect", effect });
    this.#usesOfStorage.clear();
    this.kinds.clear();
  }

  close(): void {
    this.endCall();
    this.#run = undefined;
    this.failureListeners.clear();
  }

  /** Runs synchronous work of the bridge's own, which is no effect. */
  unwatched<T>(work: () => T): T {
    const before = this.#isUnwatched;
    this.#isUnwatched = true;
    try {
      return work();
    } finally {
      this.#isUnwatched = before;
    }
  }

  /** Puts an effect on record, without holding it. Most calls use storage, which is told once, with the result. */
  report(effect: Effect): void {
    if (!this.job || !this.#run) return;
    this.kinds.add(effect.kind);
    this.hasChanged ||= isChange(effect);
    if (isChange(effect) || effect.kind === "open") this.#run.warmth.changed();
    if (effect.kind === "storage") this.#usesOfStorage.set(effect.store + effect.verb, effect);
    else send({ type: "effect", effect });
  }

  reportFailure(effect: Effect, failure: Failure): void {
    this.failureListeners.forEach((listener) => listener(effect, failure));
    if (this.#run && !("code" in failure && failure.code === ABORTED)) send({ type: "failure", effect, failure });
  }

  reportError(effect: Effect, error: unknown): void {
    const code = codeOf(error);
    this.reportFailure(effect, { code: typeof code === "string" ? code : "UNKNOWN" });
  }

  /** Calls `proceed` when the effect may begin, or with the reason why it may not. Gives the change if it is held. */
  pass(effect: Effect, proceed: (obstacle?: Error) => void): HeldChange | undefined {
    if (!this.holds(effect)) {
      this.report(effect);
      return void proceed();
    }
    if (!this.#run) return void proceed(new Refusal("The call is over."));
    let finish = (): void => {};
    void this.#run.perform(() => new Promise((resolve) => (finish = resolve)));
    const change = new HeldChange(effect, (obstacle) => {
      this.#held.delete(change);
      finish();
      this.hasRefused ||= obstacle !== undefined;
      if (obstacle) this.reportFailure(effect, { code: ABORTED });
      else this.report(effect);
      proceed(obstacle);
    });
    this.#held.add(change);
    return change;
  }

  /** Resolves when the effect may begin. */
  permit(effect: Effect): Promise<void> {
    return new Promise((resolve, reject) => this.pass(effect, (obstacle) => (obstacle ? reject(obstacle) : resolve())));
  }

  /** Does the work of an effect once it may begin, and reports its failure. */
  async carryOut<T>(effect: Effect, work: () => Promise<T>): Promise<T> {
    await this.permit(effect);
    return work().catch((error) => {
      this.reportError(effect, error);
      throw error;
    });
  }

  /** Blocks until the effect may begin, and throws if it may not. */
  permitSync(effect: Effect): void {
    let refusal: Error | undefined;
    this.pass(effect, (obstacle) => (refusal = obstacle))?.block();
    if (refusal) throw refusal;
  }

  /** A tool, a command or that action has finished. It may have raced a held change against a timer, and aborted nothing. */
  abandon(action?: number): void {
    for (const change of this.#held) if (change.cause === action) change.abandon();
  }

  /** Blocks until all that is held has its verdict. */
  block(): void {
    for (const change of [...this.#held]) change.block();
  }

  /** Under a seal, even a request that only reads could be an action. */
  holds(effect: Effect): boolean {
    if (!this.job) return false;
    return this.holdsChanges ? isChange(effect) || this.job.seal !== undefined : hasRaycastLink(effect);
  }
}

export const gate = new Gate();
