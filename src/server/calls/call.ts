import type { Catalog } from "../../core/catalog/catalog";
import { type Entry, type Extension, isTool } from "../../core/catalog/extension";
import { CallTokens } from "../../core/credentials/call-tokens";
import type { RaycastDatabase } from "../../core/credentials/raycast-database";
import type { ExtensionRecord, ProviderOutcome } from "../../core/credentials/record";
import { type Client, withAsker } from "../clients/client";
import type { Pool } from "../pool/pool";
import type { Paths } from "../../core/settings/paths";
import { settingsOf } from "../../core/settings/tools-config";
import { messageOf } from "../../core/util/errors";
import { LIMITS } from "../../core/util/limits";
import type { Provider } from "../../core/messages/oauth";
import { setUpPlace } from "../../core/util/product";
import { unlessAborted, within } from "../../core/util/promises";
import { Secrets } from "../../core/util/secrets";
import { joinPresent } from "../../core/util/text";
import type { Host, Notice, Outcome, Question } from "../../core/messages/job";
import { type Asker, askUser, wordQuestion } from "./confirm";
import type { Jobs } from "./jobs";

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
  /** What the call has learned about its extension. */
  readonly findings: Pick<ExtensionRecord, "inRaycast"> & { providers: Map<string, ProviderOutcome> } = {
    providers: new Map(),
  };
  readonly #secrets = new Secrets();
  readonly #ending = new AbortController();
  readonly #tokens: CallTokens;

  constructor(
    private readonly services: Services,
    private readonly extension: Extension,
    private readonly entry: Entry,
    private readonly caller: Caller,
  ) {
    const { paths, database } = services;
    this.#tokens = new CallTokens(paths, extension.name, () => database.lookUp(extension.name), this.#ending.signal);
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
      this.#tokens.close();
      // Takes down a question that is still open, and refuses those from work that the tool left behind.
      this.#ending.abort("The call is over.");
    }
  }

  /** Fails the call and ends its worker, though not in the middle of refreshing a token. */
  end(reason: string): void {
    void within(LIMITS.graceMs, this.#tokens.refreshed()).then(() => this.#ending.abort(reason));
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
      host: this.#host(),
      notify: ({ kind, text }) => this.caller.notify({ kind, text: this.#secrets.redact(text) }),
      conceal: (secret) => this.#secrets.add(secret),
      onStart: () => {
        // It may have been turned off while it waited.
        this.caller.client.catalog.resolve(extension.name, entry.id);
        onStart();
      },
    });
    if (problem) outcome.notes.push(`The preferences stored in Raycast were not used. ${problem}`);
    return outcome;
  }

  #host(): Host {
    const refuse = async (provider: Provider): Promise<never> => {
      this.#note(provider, "refused");
      throw new Error(this.#signInAdvice(provider));
    };
    return {
      confirm: (question) => this.#confirm(question),
      getTokens: async (provider) => {
        // `withAccessToken` asks even for users of a personal token, so this must not throw.
        const tokens = await this.#tokens
          .get(provider)
          .catch((error) => void (this.#tokens.problem = messageOf(error)));
        this.#secrets.add(tokens?.accessToken, tokens?.refreshToken, tokens?.idToken);
        this.#note(provider, tokens ? "served" : "unneeded");
        return tokens;
      },
      setTokens: async (provider, tokens) => {
        this.#secrets.add(tokens.accessToken, tokens.refreshToken, tokens.idToken);
        this.#tokens.set(provider, tokens);
      },
      removeTokens: async (provider) => {
        this.#tokens.remove(provider);
        this.#note(provider, "refused");
      },
      authorizationRequest: refuse,
      authorize: refuse,
    };
  }

  async #confirm(question: Question): Promise<boolean> {
    const { extension, entry, caller } = this;
    const { catalog } = this.services;
    if (settingsOf(catalog.config, extension.name).confirm === "skip") return true;
    try {
      const text = this.#secrets.redact(wordQuestion(extension, question));
      const answer = await askUser(caller.askers, extension, withAsker(caller.client, text), this.#ending.signal);
      caller.client.catalog.resolve(extension.name, entry.id);
      return answer;
    } catch (error) {
      // The worker is ended first, so the tool cannot catch this and go on.
      this.#ending.abort(error);
      throw error;
    }
  }

  #finish({ text, isError, notes, images }: Outcome): Outcome {
    for (const provider of isError ? this.#tokens.unrefreshed : []) {
      this.#note(provider, "refused");
      if (!text.includes(this.#signInAdvice(provider)))
        notes.push(`The sign-in has expired, and was not refreshed. ${this.#signInAdvice(provider)}`);
    }
    const redact = (words: string): string => this.#secrets.redact(words);
    // What a tool returns is its author's choice. A view was made for the user's eyes alone.
    const shown = isError ? redact(text) : isTool(this.entry) ? text : this.#secrets.redactJson(text);
    return { text: shown, isError, notes: notes.map(redact), images };
  }

  #note(provider: Provider, outcome: ProviderOutcome["outcome"]): void {
    this.findings.providers.set(provider.id, { ...provider, outcome, at: Date.now() });
  }

  #signInAdvice({ name }: Provider): string {
    const { extension } = this;
    const advice = `${extension.title} needs the user to sign in to ${name}, or to sign in again. They can do that in ${setUpPlace(extension.name)}, or set a personal token there if the extension takes one.`;
    return joinPresent([advice, this.#tokens.problem], " ");
  }
}
