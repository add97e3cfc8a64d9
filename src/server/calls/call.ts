import type { Catalog } from "../../core/catalog/catalog";
import { type Entry, type Extension, isView } from "../../core/catalog/extension";
import type { RaycastDatabase } from "../../core/credentials/raycast-database";
import type { Client } from "../clients/client";
import type { Pool, Task } from "../pool/pool";
import type { Paths } from "../../core/settings/paths";
import { messageOf } from "../../core/util/errors";
import { LIMITS } from "../../core/util/limits";
import { unlessAborted, within } from "../../core/util/promises";
import type { Secrets } from "../../core/util/secrets";
import type { Launch, Launched, LaunchRequest } from "../../core/messages/command";
import type { Host, Notice, Outcome } from "../../core/messages/job";
import { CallOAuth } from "./call-oauth";
import { type Asker, withAdviceToAllow } from "./confirm";
import { consentFor } from "./consent";
import type { Jobs } from "./jobs";
import type { LiveView } from "./live/view";
import type { LiveViews } from "./live/views";
import type { Findings } from "../../core/credentials/remember";
import { fullPicture } from "../../core/messages/full-picture";
import { mapTexts } from "../../core/messages/picture";
import type { Turns } from "./turns";

export interface Services {
  paths: Paths;
  catalog: Catalog;
  database: RaycastDatabase;
  jobs: Jobs;
  pool: Pool;
  turns: Turns;
  /** Only where the bridge serves more than one call. */
  views?: LiveViews;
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

export interface Target {
  extension: Extension;
  entry: Entry;
}

export interface Order extends Target {
  input: unknown;
  /** The view to open, or to go on in. */
  view?: LiveView;
  launch?: Launch;
  /** The command that launched it is waiting. */
  isAwaited?: boolean;
}

export function nameOf({ extension, entry }: Target): string {
  return `${extension.name}/${entry.id}`;
}

/** One call of an exposed tool or command, from its credentials to its outcome. */
export class Call {
  readonly findings: Findings;
  readonly #ending = new AbortController();
  readonly #oauth: CallOAuth;
  #wasDeclined = false;

  constructor(
    private readonly services: Services,
    readonly order: Order,
    readonly caller: Caller,
    private readonly secrets: Secrets,
    private readonly launch: (request: LaunchRequest, signal: AbortSignal) => Promise<Launched>,
  ) {
    const { extension } = order;
    this.#oauth = new CallOAuth(services, extension, this.secrets, this.#ending.signal);
    this.findings = Object.assign(this.#oauth.findings, { entry: order.entry.id });
  }

  async run(): Promise<Outcome> {
    const seconds = this.services.timeoutMs / 1000;
    const timeout = (): void =>
      this.end(
        `The tool did not finish within ${seconds} seconds, and was stopped. RAYBRIDGE_TOOL_TIMEOUT sets this limit.`,
      );
    let timer: NodeJS.Timeout | undefined;
    try {
      return this.#finish(await this.#execute(() => (timer = setTimeout(timeout, this.services.timeoutMs))));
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

  async #execute(onStart: () => void): Promise<Outcome> {
    const { services } = this;
    const { extension, entry, input, view, launch, isAwaited } = this.order;
    const { signal } = this.#ending;
    const { job, secrets, stored, problem } = await unlessAborted(signal, services.jobs.prepare(extension, entry));
    this.secrets.add(...secrets);
    if (stored)
      this.findings.inRaycast = [...stored.preferences]
        .filter(([, value]) => value !== undefined)
        .map(([name]) => name);

    const task: Task = {
      job: { ...job(input), launch },
      isAwaited,
      owner: `${extension.folder} ${extension.name} ${extension.modifiedAt}`,
      signal,
      host: { ...this.#oauth.host, ...this.#requests() },
      notify: ({ kind, text }) => this.caller.notify({ kind, text: this.secrets.redact(text) }),
      conceal: (secret) => this.secrets.add(secret),
      onStart: () => {
        // It may have been turned off while it waited.
        this.caller.client.catalog.resolve(extension.name, entry.id);
        onStart();
      },
    };
    const outcome = await (view ? view.run(task) : services.pool.run(task));
    if (problem) outcome.notes.push(`The preferences stored in Raycast were not used. ${problem}`);
    return this.#wasDeclined ? withAdviceToAllow(outcome, extension) : outcome;
  }

  #requests(): Pick<Host, "begin" | "lacks" | "confirm" | "mayPaste" | "launch"> {
    const { signal } = this.#ending;
    const { confirm, mayPaste } = consentFor(this.services.catalog, this.order, this.caller, this.secrets, signal);
    // Without an answer, the worker is ended first, so a tool cannot catch the error and go on. A view is told no.
    const refuse = (error: unknown): never => {
      if (!isView(this.order.entry)) this.#ending.abort(error);
      throw error;
    };
    return {
      begin: async (act) => {
        const { extension, entry } = this.order;
        this.caller.client.catalog.resolve(extension.name, entry.id);
        if (act.kind !== "step" || !act.isDestructive) return;
        const details = [`In ${entry.title}`, act.item ?? []].flat();
        if (await confirm({ title: `${act.action}?`, details, isDestructive: true })) return;
        this.#wasDeclined = true;
        throw new Error(`The user declined, so "${act.action}" did not run.`);
      },
      lacks: async (api) => void (this.findings.unlent = api),
      confirm: async (question) => {
        const isConfirmed = await confirm(question).catch(refuse);
        this.#wasDeclined ||= !isConfirmed;
        return isConfirmed;
      },
      mayPaste,
      launch: (request) => this.launch(request, signal),
    };
  }

  #finish(outcome: Outcome): Outcome {
    this.#oauth.conclude(outcome);
    const redact = (words: string): string => this.secrets.redact(words);
    const picture = outcome.picture && mapTexts(outcome.picture, redact);
    // What a tool returns is its author's choice. A view was made for the user's eyes alone.
    const text = picture ? JSON.stringify(fullPicture(picture)) : outcome.isError ? redact(outcome.text) : outcome.text;
    return { ...outcome, text, notes: outcome.notes.map(redact), picture };
  }
}
