import type { Worker } from "node:worker_threads";
import { isView } from "../../core/catalog/extension";
import { LIMITS } from "../../core/util/limits";
import { Rpc } from "../../core/messages/rpc";
import type { CommandInput } from "../../core/messages/command";
import type { Watcher } from "../../core/messages/effect";
import type { Host, Job, Notice, Outcome } from "../../core/messages/job";
import { type FromWorker, type ToWorker, WORKER_PROTOCOL } from "../../core/messages/worker";
import { answerHold } from "./hold";
import { Programs } from "./programs/programs";
import { explain, startWorker, terminate, watchLoad } from "./worker";

/** The bridge's side of one run. */
export interface RunHandlers {
  host: Host;
  /** It stays in charge of what the run leaves behind, and of a view that waits. */
  watcher?: Watcher;
  notify(notice: Notice): void;
  conceal(secret: string): void;
  /** The run has given its outcome, and its view waits in `thread` to be resumed or dismissed. */
  onWait?(thread: Thread): void;
}

/** For this long after a call, another is likely to follow. */
const WARM_MS = 1000;

/** One worker thread, which runs one job at a time. */
export class Thread {
  state: "idle" | "busy" | "waiting" | "ended" = "idle";
  /** Why it was ended. */
  failure?: unknown;
  /** Set once it has been idle for a while. */
  coldSince?: number;
  readonly id: number;
  readonly exited: Promise<unknown>;
  readonly #worker: Worker;
  readonly #rpc = new Rpc<object>((message) => this.#send(message));
  readonly #programs = new Programs();
  #current?: { handlers: RunHandlers; resolve(outcome: Outcome): void; reject(error: unknown): void };
  /** Outlasts the end of the thread, since what the worker did before that is still on its way. */
  #watcher?: Watcher;
  #isSpinning?: () => boolean;
  #timer?: NodeJS.Timeout;
  #isFinishing = false;

  /** `onChange` is called when the thread becomes idle or cold, waits, or ends. */
  constructor(
    file: string,
    private readonly onChange: () => void,
  ) {
    this.#worker = startWorker(file)
      .on("message", (message?: FromWorker) => message && this.#receive(message))
      .on("error", (error) => this.end(explain(error)));
    this.id = this.#worker.threadId;
    this.exited = new Promise((resolve) => this.#worker.once("exit", resolve)).then((code) =>
      this.end(new Error(`The tool called process.exit(${code}) before it gave a result.`)),
    );
  }

  run(job: Job, handlers: RunHandlers): Promise<Outcome> {
    this.#programs.isOnlyShowing = isView(job.entry);
    const holdsChanges = handlers.watcher?.holdsChanges ?? false;
    return this.#begin({ type: "job", job, protocol: WORKER_PROTOCOL, holdsChanges }, handlers);
  }

  /** Goes on in the view that waits. */
  resume(input: CommandInput, handlers: RunHandlers): Promise<Outcome> {
    return this.#begin({ type: "resume", input, holdsChanges: handlers.watcher?.holdsChanges ?? false }, handlers);
  }

  /** Closes the view that waits. */
  dismiss(): void {
    if (this.state !== "waiting") return;
    this.state = "busy";
    this.#send({ type: "dismiss" });
    this.#endAfter(LIMITS.graceMs);
  }

  /** Has a view hold its changes from now on, if the user has raised the level since its call began. */
  followLevel(): void {
    if (this.#watcher?.holdsChanges) this.#send({ type: "level", holdsChanges: true });
  }

  isSpinning(): boolean {
    return this.#isSpinning?.() ?? false;
  }

  /** Ends the worker as soon as it has nothing to do. */
  finish(): void {
    this.#isFinishing = true;
    this.dismiss();
    if (this.state === "idle") this.end();
  }

  /** Stops the worker, and the programs of a call that has not succeeded. A run in progress fails with `reason`. */
  end(reason?: unknown): void {
    if (this.state === "ended") return;
    this.state = "ended";
    this.failure = reason;
    clearTimeout(this.#timer);
    this.#current?.reject(reason);
    this.#current = undefined;

    this.#programs.close();
    terminate(this.#worker, this.exited);
    this.onChange();
  }

  #begin(order: ToWorker, handlers: RunHandlers): Promise<Outcome> {
    clearTimeout(this.#timer);
    this.state = "busy";
    this.coldSince = undefined;
    this.#watcher = handlers.watcher;
    this.#programs.begin();
    return new Promise((resolve, reject) => {
      this.#current = { handlers, resolve, reject };
      this.#send(order);
    });
  }

  #receive(message: FromWorker): void {
    switch (message.type) {
      case "request":
        // A run that was ended gets no answer, not even a refusal that it could catch and go on from.
        return void (this.#current && this.#rpc.receive(message, this.#noteActs(this.#current.handlers.host)));
      case "notice":
        return this.#current?.handlers.notify(message.notice);
      case "secret":
        return this.#current?.handlers.conceal(message.secret);
      case "effect":
        return this.#watcher?.onEffect(message.effect);
      case "failure":
        return this.#watcher?.onFailure(message.effect, message.failure);
      case "hold":
        return void (this.#current && answerHold(message, this.#watcher));
      case "program":
        return void (this.state !== "ended" && this.#programs.start(message));
      case "signal":
        return this.end(new Error(`The tool sent ${message.signal} to its own process before it gave a result.`));
      case "done":
        if (!message.outcome.isError) this.#programs.keep(message.hasLeft);
        this.#current?.resolve(message.outcome);
        return message.isWaiting ? this.#wait() : this.#endAfter(LIMITS.graceMs);
      case "crashed":
        return this.end(new Error(message.reason));
      case "settled":
        this.#programs.close();
        return message.isReusable && !this.#isFinishing ? this.#becomeIdle() : this.end();
    }
  }

  #noteActs(host: Host): Host {
    const begin: Host["begin"] = async (act) => {
      await host.begin(act);
      this.followLevel();
      if (act.kind === "opening") this.#programs.isOnlyShowing = true;
      else if (act.kind === "step" && act.action !== undefined) this.#programs.isOnlyShowing = false;
    };
    return { ...host, begin };
  }

  #wait(): void {
    if (this.state === "ended") return;
    this.state = "waiting";
    this.#isSpinning = watchLoad(this.#worker);
    this.#current?.handlers.onWait?.(this);
    if (this.#isFinishing) this.dismiss();
    this.onChange();
  }

  #becomeIdle(): void {
    if (this.state === "ended") return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#becomeCold(), WARM_MS);
    this.state = "idle";
    this.#current = this.#watcher = undefined;
    this.onChange();
  }

  #becomeCold(): void {
    this.#endAfter(LIMITS.workerIdleMs - WARM_MS);
    this.coldSince = performance.now();
    this.onChange();
  }

  #endAfter(ms: number): void {
    clearTimeout(this.#timer);
    if (this.state !== "ended") this.#timer = setTimeout(() => this.end(), ms);
  }

  #send(message: ToWorker): void {
    if (this.state !== "ended") this.#worker.postMessage(message);
  }
}
