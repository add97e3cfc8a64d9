import { parentPort } from "node:worker_threads";
import { type Effect, type Failure, isChange, hasRaycastLink } from "../../core/messages/effect";
import type { FromWorker } from "../../core/messages/worker";
import { HeldChange, Refusal } from "./held-change";

/** What the gate needs of a run. */
interface Subject {
  /** The result waits for this. */
  perform(work: () => Promise<void>): Promise<void>;
}

const send = (message: FromWorker): void => parentPort?.postMessage(message);

/** Every effect of the run in this worker passes here: it is reported, and first held if the bridge wants a say. */
class Gate {
  holdsChanges = false;
  #run?: Subject;
  #isUnwatched = false;
  readonly #held = new Set<HeldChange>();
  readonly #refused = new Set<string>();
  readonly #usesOfStorage = new Set<string>();

  /** False for the bridge's own work, and between runs. */
  get isWatching(): boolean {
    return this.#run !== undefined && !this.#isUnwatched;
  }

  open(run: Subject): void {
    this.#run = run;
  }

  /** The result is given, so a change that is still held would happen behind the client's back. */
  endCall(): void {
    for (const change of [...this.#held]) change.drop(new Refusal("The call ended before this was allowed."));
    this.#usesOfStorage.clear();
  }

  close(): void {
    this.#run = undefined;
    this.#refused.clear();
    this.#usesOfStorage.clear();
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

  /** Puts an effect on record, without holding it. Each use of storage is told once in a call. */
  report(effect: Effect): void {
    if (!this.isWatching) return;
    if (effect.kind === "storage") {
      const use = effect.store + effect.verb;
      if (this.#usesOfStorage.has(use)) return;
      this.#usesOfStorage.add(use);
    }
    send({ type: "effect", effect });
  }

  reportFailure(effect: Effect, failure: Failure): void {
    if (this.#run) send({ type: "failure", effect, failure });
  }

  /** Calls `proceed` when the effect may begin, or with the reason why it may not. Gives the change if it is held. */
  pass(effect: Effect, proceed: (obstacle?: Error) => void): HeldChange | undefined {
    if (!this.holds(effect)) {
      this.report(effect);
      return void proceed();
    }
    const key = JSON.stringify(effect);
    let finish = (): void => {};
    void this.#run?.perform(() => new Promise((resolve) => (finish = resolve)));
    const change = new HeldChange(effect, this.#refused.has(key), (obstacle) => {
      this.#held.delete(change);
      finish();
      if (obstacle instanceof Refusal) this.#refused.add(key);
      if (!obstacle) this.report(effect);
      proceed(obstacle);
    });
    this.#held.add(change);
    return change;
  }

  /** Resolves when the effect may begin. */
  permit(effect: Effect): Promise<void> {
    return new Promise((resolve, reject) => this.pass(effect, (obstacle) => (obstacle ? reject(obstacle) : resolve())));
  }

  /** Blocks until the effect may begin, and throws if it may not. */
  permitSync(effect: Effect): void {
    let refusal: Error | undefined;
    this.pass(effect, (obstacle) => (refusal = obstacle))?.block();
    if (refusal) throw refusal;
  }

  holds(effect: Effect): boolean {
    return this.isWatching && (this.holdsChanges ? isChange(effect) : hasRaycastLink(effect));
  }
}

export const gate = new Gate();
