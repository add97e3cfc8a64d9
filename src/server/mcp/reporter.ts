import type { ProgressNotification, ProgressToken } from "@modelcontextprotocol/sdk/types.js";
import type { Notice } from "../../core/messages/job";
import { wellFormed } from "../../core/util/unicode";

/** The ways in which a client can be told something during one request. */
export interface Outlet {
  progressToken: ProgressToken | undefined;
  send(notification: ProgressNotification): Promise<void>;
  log(level: "error" | "info", text: string): Promise<void>;
}

/** Clients give up on a call that stays silent. This leaves room for the relay's wait for a server. */
const HEARTBEAT_MS = 4000;

/** Tells the client what its call is doing: as progress if it asked for that, else as log messages. */
export class Reporter {
  #progress = 0;
  readonly #heartbeat?: NodeJS.Timeout;

  constructor(private readonly outlet: Outlet) {
    if (outlet.progressToken !== undefined)
      this.#heartbeat = setInterval(() => this.notify({ kind: "effect", text: "Still running" }), HEARTBEAT_MS);
  }

  notify({ kind, text }: Notice): void {
    const { progressToken } = this.outlet;
    const message = wellFormed(text);
    this.#heartbeat?.refresh();
    const sent =
      progressToken === undefined
        ? this.outlet.log(kind === "failure" ? "error" : "info", message)
        : this.outlet.send({
            method: "notifications/progress",
            params: { progressToken, progress: ++this.#progress, message },
          });
    sent.catch(() => {});
  }

  close(): void {
    clearInterval(this.#heartbeat);
  }
}
