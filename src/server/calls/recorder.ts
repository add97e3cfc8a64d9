import { appendToHistory, isHistoryOn, removeDraft, saveDraft } from "../../core/history/history";
import { isChange } from "../../core/messages/effect";
import type { Outcome } from "../../core/messages/job";
import type { Paths } from "../../core/settings/paths";
import type { Activity } from "../../core/supervisor/protocol";
import type { Log } from "../../core/system/log";
import { messageOf } from "../../core/util/errors";
import { type Caller, nameOf } from "./caller";
import type { Jobs } from "./jobs";
import type { CallRecord } from "./record";

const RECENT_CALLS = 20;
/** What a call left behind, or a view that waits, can have many effects in a row. */
const LATE_MS = 1000;
/** A call that has changed nothing gets a draft only once it has taken this long. */
const DRAFT_MS = 1000;

/** Puts calls into the history, the log and the server's status. The last two never get an input. */
export class Recorder {
  /** Newest first. */
  recent: Activity[] = [];
  readonly #unsaved = new Set<CallRecord>();
  readonly #drafted = new WeakSet<CallRecord>();
  #hasComplained = false;

  constructor(
    private readonly paths: Paths,
    private readonly jobs: Jobs,
    private readonly log: Log,
  ) {}

  /** A call that throws was refused. */
  async record(record: CallRecord, { signal }: Caller, call: () => Promise<Outcome>): Promise<Outcome> {
    const startedAt = performance.now();
    const draft = (): void => {
      record.durationMs = Math.round(performance.now() - startedAt);
      this.#unsaved.add(record);
      setImmediate(this.flush);
    };
    const slow = setTimeout(draft, DRAFT_MS).unref();
    record.onEffect = (effect) => isChange(effect) && draft();
    let ending: Activity["outcome"] = "refused";
    try {
      const outcome = await call();
      ending = signal?.aborted ? "cancelled" : outcome.isError ? "failed" : "ok";
      return outcome;
    } finally {
      clearTimeout(slow);
      record.durationMs = Math.round(performance.now() - startedAt);
      this.#finish(record, ending);
    }
  }

  /** Never throws: the history is no reason to fail a call. */
  readonly flush = (): void => {
    const records = [...this.#unsaved];
    this.#unsaved.clear();
    try {
      for (const record of records) {
        if (isHistoryOn(this.paths)) this.#save(record);
        if (record.ending && this.#drafted.delete(record)) removeDraft(this.paths, record);
      }
    } catch (error) {
      if (!this.#hasComplained) this.log(`The history is missing calls: ${messageOf(error)}`);
      this.#hasComplained = true;
    }
  };

  #save(record: CallRecord): void {
    // A call that was refused has not looked them up.
    if (record.target) record.secrets.add(...this.jobs.secretsOf(record.target.extension));
    if (record.ending) return appendToHistory(this.paths, record.toEntry());
    this.#drafted.add(record);
    saveDraft(this.paths, record.toEntry());
  }

  #finish(record: CallRecord, outcome: Activity["outcome"]): void {
    const { id, target, durationMs } = record;
    record.ending = outcome;
    // A name that is not installed is the client's own text.
    const [name, client] = [target ? nameOf(target) : "(unknown tool)", record.client.name];
    this.recent = [
      { id, name, client, outcome, durationMs, at: Date.now() },
      ...this.recent.slice(0, RECENT_CALLS - 1),
    ];
    this.#unsaved.add(record);
    record.onEffect = () => {
      if (!this.#unsaved.has(record)) setTimeout(this.flush, LATE_MS).unref();
      this.#unsaved.add(record);
    };
    // After the reply has gone out.
    setImmediate(() => {
      this.log(`${client}: ${name} ${outcome} in ${durationMs} ms`);
      this.flush();
    });
  }
}
