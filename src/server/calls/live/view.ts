import { randomBytes } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { type CommandInput, commandInputOf } from "../../../core/messages/command";
import type { Host, Job, Outcome } from "../../../core/messages/job";
import { messageOf } from "../../../core/util/errors";
import { LIMITS } from "../../../core/util/limits";
import type { Secrets } from "../../../core/util/secrets";
import type { Pool, Task } from "../../pool/pool";
import type { Thread } from "../../pool/thread";
import type { Origin } from "./origin";

/** A view that stays open in its worker between calls. */
export class LiveView {
  readonly handle = `v${randomBytes(6).toString("hex")}`;
  /** Why it is over. */
  ending?: string;
  #job?: Job;
  /** Set while it waits. */
  #thread?: Thread;
  #usedAt = 0;
  #calls = 0;
  readonly #held: ((host: Host) => void)[] = [];

  constructor(
    readonly origin: Origin,
    /** What one call was given can show in a later one. */
    readonly secrets: Secrets,
    private readonly pool: Pool,
  ) {}

  get isOpen(): boolean {
    return this.#job !== undefined && this.ending === undefined;
  }

  get #isRunning(): boolean {
    return this.isOpen && !this.#thread;
  }

  get isInUse(): boolean {
    return this.#calls > 0;
  }

  /** From when a call waits for its turn until it is over, the view does not expire. */
  async use<T>(call: () => Promise<T>): Promise<T> {
    this.#calls++;
    try {
      return await call();
    } finally {
      this.#calls--;
      this.#usedAt = Date.now();
    }
  }

  /** Opens the view, or goes on in it. The call must have its extension's turn. */
  run(task: Task): Promise<Outcome> {
    return this.#job ? this.#resume(task, this.#job) : this.#open(task);
  }

  /** Ends the view if it has expired, failed or lost its grounds. */
  review(): void {
    const thread = this.#thread;
    if (this.ending || !thread) return;
    const reason =
      thread.state === "waiting"
        ? (this.origin.findChange() ?? this.#findOveruse(thread))
        : messageOf(thread.failure ?? "it has closed");
    if (reason) this.end(reason);
    else thread.followLevel();
  }

  /** With `isWorkerWanted`, its worker stays for the extension's next call. */
  end(reason: string, isWorkerWanted = false): void {
    this.ending ??= this.secrets.redact(reason);
    if (isWorkerWanted) this.#thread?.dismiss();
    else this.#thread?.finish();
    this.#thread = undefined;
  }

  async #open(task: Task): Promise<Outcome> {
    this.#job = { ...task.job, handle: this.handle };
    const onWait = (thread: Thread): void => void (this.#thread = thread);
    try {
      return await this.pool.run({ ...task, job: this.#job, host: this.#patient(task.host), onWait });
    } finally {
      if (!this.#thread) this.end("it has closed");
    }
  }

  async #resume(task: Task, opened: Job): Promise<Outcome> {
    this.review();
    if (!isDeepStrictEqual(task.job.preferences, opened.preferences)) this.end("its preferences have changed");
    const thread = this.#thread;
    if (!thread) throw expired(this.handle, this.ending);
    const input = commandInputOf(task.job.input);
    refuseNewArguments(input, commandInputOf(opened.input));

    const host = this.#patient(task.host);
    // From here the worker is the view's again only if it waits anew. Otherwise it may serve another call.
    const onStart = (): void => {
      task.onStart?.();
      this.#thread = undefined;
      this.#held.splice(0).forEach((answer) => answer(host));
    };
    try {
      return await this.pool.resume(thread, input, { ...task, host, onStart, onWait: () => (this.#thread = thread) });
    } catch (error) {
      if (this.#thread) throw error;
      this.end(`a call in it was stopped midway: ${messageOf(error)}`);
      throw new Error(`${messageOf(error)} The view has ended, and some of the steps may have run.`);
    } finally {
      if (!this.#thread) this.end("it has closed");
    }
  }

  /** A refresh takes a lock, and Raycast's tokens can bring up the Keychain's prompt: both wait for the next call. */
  #patient(host: Host): Host {
    const getTokens: Host["getTokens"] = (provider) =>
      this.#isRunning || this.origin.hasValidTokens(provider)
        ? host.getTokens(provider)
        : new Promise((resolve) => this.#held.push((next) => resolve(next.getTokens(provider))));
    return { ...host, getTokens };
  }

  #findOveruse(thread: Thread): string | undefined {
    if (this.isInUse) return undefined;
    if (Date.now() - this.#usedAt > LIMITS.viewIdleMs)
      return `it was not used for ${LIMITS.viewIdleMs / 60_000} minutes`;
    return thread.isSpinning() ? "it kept the processor busy while it waited" : undefined;
  }
}

export function expired(handle: string, reason?: string): Error {
  const state = reason ? `has expired (${reason})` : "is unknown or has expired";
  return new Error(`The handle "${handle}" ${state}, so no step ran. Call without it to open the view afresh.`);
}

function refuseNewArguments({ arguments: given = {} }: CommandInput, { arguments: first = {} }: CommandInput): void {
  if (Object.entries(given).every(([name, value]) => value === (first[name] ?? ""))) return;
  throw new Error(
    `A view keeps the arguments that it opened with, so no step ran. Leave out "arguments" to go on in it, or "handle" to open it with new ones.`,
  );
}
