import type { Catalog } from "../../core/catalog/catalog";
import { type Entry, type Extension, isTool } from "../../core/catalog/extension";
import type { RaycastDatabase } from "../../core/credentials/raycast-database";
import { type Client, withAsker } from "../clients/client";
import type { Pool } from "../pool/pool";
import type { Paths } from "../../core/settings/paths";
import { settingsOf } from "../../core/settings/tools-config";
import { messageOf } from "../../core/util/errors";
import { LIMITS } from "../../core/util/limits";
import { unlessAborted, within } from "../../core/util/promises";
import { Secrets } from "../../core/util/secrets";
import type { Notice, Outcome, Question } from "../../core/messages/job";
import { CallOAuth } from "./call-oauth";
import { type Asker, askUser, withAdviceToAllow, wordQuestion } from "./confirm";
import type { Jobs } from "./jobs";
import type { Findings } from "./remember";

export interface Services {
  paths: Paths;
  catalog: Catalog;
  database: RaycastDatabase;
  jobs: Jobs;
  pool: Pool;
  timeoutMs: number;
}

/** Whoever made a call. */
export interface Caller {
  client: Client;
  /** Whose live views it may go on in: the same for all calls with one key, or on one stdio connection. */
  owner: string;
  /** The ways to reach the user, best first. */
  askers: Asker[];
  notify(notice: Notice): void;
  signal?: AbortSignal;
}

/** One call of an exposed tool, from its credentials to its outcome. */
export class Call {
  readonly findings: Findings;
  readonly #secrets = new Secrets();
  readonly #ending = new AbortController();
  readonly #oauth: CallOAuth;
  #wasDeclined = false;

  constructor(
    private readonly services: Services,
    private readonly extension: Extension,
    private readonly entry: Entry,
    private readonly caller: Caller,
  ) {
    this.#oauth = new CallOAuth(services, extension, this.#secrets, this.#ending.signal);
    this.findings = this.#oauth.findings;
  }

  async run(input: unknown): Promise<Outcome> {
    const seconds = this.services.timeoutMs / 1000;
    const timeout = (): void =>
      this.end(
        `The tool did not finish within ${seconds} seconds, and was stopped. RAYBRIDGE_TOOL_TIMEOUT sets this limit.`,
      );
    let timer: NodeJS.Timeout | undefined;
    try {
      return this.#finish(await this.#execute(input, () => (timer = setTimeout(timeout, this.services.timeoutMs))));
    } catch (error) {
      return this.#finish({ text: messageOf(error), isError: true, notes: [] });
    } finally {
      clearTimeout(timer);
      this.#oauth.close();
      // Takes down a question that is still open, and refuses those from work that the tool left behind.
      this.#ending.abort("The call is over.");
    }
  }

  /** Fails the call and ends its worker, though not in the middle of refreshing a token. */
  end(reason: string): void {
    void within(LIMITS.graceMs, this.#oauth.refreshed()).then(() => this.#ending.abort(reason));
  }

  async #execute(input: unknown, onStart: () => void): Promise<Outcome> {
    const { extension, entry, services } = this;
    const { signal } = this.#ending;
    const { job, secrets, stored, problem } = await unlessAborted(signal, services.jobs.prepare(extension, entry));
    this.#secrets.add(...secrets);
    if (stored)
      this.findings.inRaycast = [...stored.preferences]
        .filter(([, value]) => value !== undefined)
        .map(([name]) => name);

    const outcome = await services.pool.run({
      job: job(input),
      owner: `${extension.folder} ${extension.name} ${extension.modifiedAt}`,
      signal,
      host: { ...this.#oauth.host, confirm: (question) => this.#confirm(question) },
      notify: ({ kind, text }) => this.caller.notify({ kind, text: this.#secrets.redact(text) }),
      conceal: (secret) => this.#secrets.add(secret),
      onStart: () => {
        // It may have been turned off while it waited.
        this.caller.client.catalog.resolve(extension.name, entry.id);
        onStart();
      },
    });
    if (problem) outcome.notes.push(`The preferences stored in Raycast were not used. ${problem}`);
    return this.#wasDeclined ? withAdviceToAllow(outcome, extension) : outcome;
  }

  async #confirm(question: Question): Promise<boolean> {
    const { extension, entry, caller } = this;
    const { catalog } = this.services;
    if (settingsOf(catalog.config, extension.name).confirm === "skip") return true;
    try {
      const text = this.#secrets.redact(wordQuestion(extension, question));
      const answer = await askUser(caller.askers, extension, withAsker(caller.client, text), this.#ending.signal);
      caller.client.catalog.resolve(extension.name, entry.id);
      this.#wasDeclined ||= !answer;
      return answer;
    } catch (error) {
      // The worker is ended first, so the tool cannot catch this and go on.
      this.#ending.abort(error);
      throw error;
    }
  }

  #finish({ text, isError, notes, images }: Outcome): Outcome {
    this.#oauth.conclude({ text, isError, notes });
    const redact = (words: string): string => this.#secrets.redact(words);
    // What a tool returns is its author's choice. A view was made for the user's eyes alone.
    const shown = isError ? redact(text) : isTool(this.entry) ? text : this.#secrets.redactJson(text);
    return { text: shown, isError, notes: notes.map(redact), images };
  }
}
