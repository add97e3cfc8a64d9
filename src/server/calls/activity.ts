import type { Catalog } from "../../core/catalog/catalog";
import type { Outcome } from "../../core/messages/job";
import type { Activity } from "../../core/supervisor/protocol";
import type { Log } from "../../core/system/log";
import type { Caller } from "./call";

const RECENT_CALLS = 20;

/** Who called what, and how it went. Never with which input. */
export class ActivityLog {
  /** Newest first. */
  recent: Activity[] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly log: Log,
  ) {}

  /** A call that throws was refused. */
  async record(extension: string, tool: string, caller: Caller, call: () => Promise<Outcome>): Promise<Outcome> {
    const startedAt = performance.now();
    let outcome: Activity["outcome"] = "refused";
    try {
      const result = await call();
      outcome = caller.signal?.aborted ? "cancelled" : result.isError ? "failed" : "ok";
      return result;
    } finally {
      const durationMs = Math.round(performance.now() - startedAt);
      const name = this.#nameOf(extension, tool);
      const client = caller.client.name;
      this.recent = [{ name, client, outcome, durationMs, at: Date.now() }, ...this.recent.slice(0, RECENT_CALLS - 1)];
      // After the reply has gone out.
      setImmediate(this.log, `${client}: ${name} ${outcome} in ${durationMs} ms`);
    }
  }

  /** A name that is not installed is the client's own text. */
  #nameOf(extension: string, tool: string): string {
    const entries = this.catalog.installed.find(({ name }) => name === extension)?.entries;
    return entries?.some(({ id }) => id === tool) ? `${extension}/${tool}` : "(unknown tool)";
  }
}
