import type { Catalog } from "../../core/catalog/catalog";
import { isTool } from "../../core/catalog/extension";
import type { RaycastDatabase } from "../../core/credentials/raycast-database";
import type { Findings } from "../../core/credentials/remember";
import { commandInputOf, type Launch, type Launched, type LaunchRequest } from "../../core/messages/command";
import type { Outcome } from "../../core/messages/job";
import { mapTexts } from "../../core/messages/picture";
import type { Paths } from "../../core/settings/paths";
import type { Countdown } from "../../core/util/countdown";
import { messageOf } from "../../core/util/errors";
import { LIMITS } from "../../core/util/limits";
import { unlessAborted, within } from "../../core/util/promises";
import type { Secrets } from "../../core/util/secrets";
import type { Conversation } from "../approval/conversation";
import type { Pool, Task } from "../pool/pool";
import { CallOAuth } from "./call-oauth";
import type { Caller, Target } from "./caller";
import { handToRaycast } from "./deeplink";
import type { Jobs } from "./jobs";
import type { LiveView } from "./live/view";
import type { LiveViews } from "./live/views";
import { Oversight, type Trail, trailFor } from "./oversight";
import type { CallRecord } from "./record";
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
  trails: WeakMap<LiveView, Trail>;
  timeoutMs: number;
}

export interface Order extends Target {
  input: unknown;
  /** The view to open, or to go on in. */
  view?: LiveView;
  launch?: Launch;
  /** The command that launched it is waiting. */
  isAwaited?: boolean;
}

/** One call of an exposed tool or command, from its credentials to its outcome. */
export class Call {
  readonly findings: Findings;
  readonly #ending = new AbortController();
  readonly #oauth: CallOAuth;
  #limit?: Countdown;

  constructor(
    private readonly services: Services,
    readonly order: Order,
    readonly caller: Caller,
    private readonly secrets: Secrets,
    private readonly launch: (request: LaunchRequest, signal: AbortSignal) => Promise<Launched>,
  ) {
    this.#oauth = new CallOAuth(services, order.extension, secrets, this.#ending.signal);
    this.findings = Object.assign(this.#oauth.findings, { entry: order.entry.id });
  }

  async run(conversation: Conversation, record: CallRecord): Promise<Outcome> {
    const { services, order, caller, secrets } = this;
    const { view, input, launch } = order;
    const trail = (view && services.trails.get(view)) ?? trailFor(input, launch && conversation.standing);
    if (view) services.trails.set(view, trail);
    record.secrets = secrets;
    const oversight = new Oversight(trail, record, {
      paths: services.paths,
      catalog: services.catalog,
      target: order,
      caller,
      secrets,
      conversation,
      stepsBefore: launch?.stepsBefore ?? 0,
      signal: this.#ending.signal,
      end: (reason) => this.end(reason).then(() => view?.end("a change in it was not allowed")),
    });
    try {
      const outcome = await this.#execute(oversight, conversation).catch(failure);
      this.#limit?.cancel();
      this.#oauth.conclude(outcome);
      return this.#redact(await oversight.conclude(outcome));
    } finally {
      this.#oauth.close();
      // Takes down a question that is still open.
      this.#ending.abort("The call is over.");
    }
  }

  /** Fails the call and ends its worker, though not in the middle of refreshing a token. */
  async end(reason: string): Promise<void> {
    await within(LIMITS.graceMs, this.#oauth.refreshed());
    this.#ending.abort(reason);
  }

  async #execute(oversight: Oversight, conversation: Conversation): Promise<Outcome> {
    const { services } = this;
    const { extension, entry, input, view, launch, isAwaited } = this.order;
    const { signal } = this.#ending;
    const given = isTool(entry) ? {} : commandInputOf(input);
    if (given.inRaycast) return handToRaycast(this.order, given, oversight);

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
      host: {
        ...this.#oauth.host,
        ...oversight.host,
        lacks: async (api) => void (this.findings.unlent = api),
        launch: (request) => this.launch(request, signal),
      },
      watcher: oversight,
      notify: ({ kind, text }) => this.caller.notify({ kind, text: this.secrets.redact(text) }),
      conceal: (secret) => this.secrets.add(secret),
      onStart: () => {
        // It may have been turned off while it waited.
        this.caller.client.catalog.resolve(extension.name, entry.id);
        if (given.handle) oversight.trail.acts.resume(given);
        this.#limit = conversation.limit(services.timeoutMs, () => this.#timeOut());
      },
    };
    if (!given.handle) await oversight.host.begin({ kind: isTool(entry) ? "call" : "opening" });
    const outcome = await (view ? view.run(task) : services.pool.run(task));
    if (problem) outcome.notes.push(`The preferences stored in Raycast were not used. ${problem}`);
    return outcome;
  }

  #timeOut(): void {
    const seconds = this.services.timeoutMs / 1000;
    void this.end(
      `The tool did not finish within ${seconds} seconds, and was stopped. RAYBRIDGE_TOOL_TIMEOUT sets this limit.`,
    );
  }

  #redact(outcome: Outcome): Outcome {
    const redact = (words: string): string => this.secrets.redact(words);
    const { text, isError, notes, picture } = outcome;
    // What a tool returns is its author's choice. A view was made for the user's eyes alone.
    const shown = isError || !isTool(this.order.entry) ? redact(text) : text;
    return { ...outcome, text: shown, notes: notes.map(redact), picture: picture && mapTexts(picture, redact) };
  }
}

export function failure(error: unknown): Outcome {
  return { text: messageOf(error), isError: true, notes: [] };
}
