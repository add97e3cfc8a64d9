import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync } from "node:fs";

/** Calls that write a file named after their text, at the level `changes`. */
export class Changes {
  /** The last one that was answered, with its outcome. */
  latest;
  #count = 0;
  #willing = new Set();
  #acknowledged = [];

  constructor(home) {
    this.folder = home.path("changes");
    mkdirSync(this.folder);
  }

  /** Every third call of `change` is declined. A yes to `trusted` is remembered, until the user withdraws it. */
  async make(client, name, send) {
    const text = randomUUID();
    const remember = name.endsWith("trusted") ? ["session", "always"][client.index % 2] : "once";
    const confirm = remember !== "once" || ++this.#count % 3 > 0;
    if (confirm) this.#willing.add(text);
    client.answers.set(text, { confirm, remember });
    const verdict = await send(client, name, { text }, (reply) =>
      confirm ? reply.text === text && "allowed" : reply.isError && reply.text.includes("declined") && "declined",
    );
    client.answers.delete(text);
    if (verdict === "allowed") this.#acknowledged.push(text);
    if (verdict === "allowed" || verdict === "declined") this.latest = { text, outcome: confirm ? "ok" : verdict };
  }

  unallowed() {
    return readdirSync(this.folder).filter((text) => !this.#willing.has(text));
  }

  unmade() {
    const made = new Set(readdirSync(this.folder));
    return this.#acknowledged.filter((text) => !made.has(text));
  }
}
