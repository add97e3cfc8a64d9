import { randomUUID } from "node:crypto";
import type { Entry } from "../../core/catalog/extension";
import { grantStore, isUsable } from "../../core/credentials/grants";
import type { Effect } from "../../core/messages/effect";
import type { Host, Job } from "../../core/messages/job";
import { isExpired, type Provider, type Tokens } from "../../core/messages/oauth";
import type { Picture } from "../../core/messages/picture";
import { Countdown } from "../../core/util/countdown";
import { messageOf } from "../../core/util/errors";
import type { JsonObject } from "../../core/util/json";
import { LIMITS } from "../../core/util/limits";
import { Secrets } from "../../core/util/secrets";
import { clip } from "../../core/util/text";
import type { Services } from "../calls/call";
import type { SignInRequest } from "./request";
import { type Changes, Draft } from "./draft";
import { describeAttempt, Seal } from "./seal";

export interface Plan {
  entry: Entry;
  input: JsonObject;
  seal?: Job["seal"];
  /** Under a seal, a view may still load its data, up to its first action. */
  mayRead?: boolean;
  /** What a sign-in has brought so far, for a rehearsal of the calls after it. */
  given?: { provider: Provider; tokens?: Tokens; changes: Changes };
}

export interface Report {
  plan: Plan;
  /** Why the entry could not get as far as asking for the wanted provider. */
  obstacle?: string;
  /** It was given tokens. */
  wasServed?: boolean;
  asked?: Provider;
  hasConsent?: boolean;
  tokens?: Tokens;
  changes: Changes;
  /** What the seal last kept it from doing. */
  blocked?: string;
  problem?: string;
  /** Its time ran out, so there may be more that it would have changed. */
  isCutShort?: boolean;
  picture?: Picture;
}

/** For the code before the consent page, and again for the code after it. */
const WORK_MS = 3 * LIMITS.viewLoadMs;

/** One run of an entry on the way to a sign-in. It stores nothing: what it would have stored is in its report. */
export class Trial {
  readonly #report: Report;
  readonly #ending = new AbortController();
  readonly #secrets = new Secrets();
  /** By provider, what the run has set or removed. */
  readonly #tokens = new Map<string, Tokens | undefined>();
  #limit?: Countdown;

  constructor(
    private readonly services: Services,
    private readonly request: SignInRequest,
    private readonly plan: Plan,
  ) {
    this.#report = { plan, changes: new Map() };
    if (plan.given) this.#tokens.set(plan.given.provider.id, plan.given.tokens);
    else if (request.providerId !== undefined) this.#tokens.set(request.providerId, undefined);
  }

  async run(): Promise<Report> {
    const { services, request, plan } = this;
    const report = this.#report;
    const draft = new Draft(services.paths, request.extension.name, plan.given?.changes);
    // Once the user has consented, the sign-in is worth finishing.
    const cancel = (): void => void (report.hasConsent || plan.given || this.#ending.abort("It was cancelled."));
    request.signal.addEventListener("abort", cancel);
    try {
      const { job, secrets } = await services.jobs.prepare(request.extension, plan.entry);
      this.#secrets.add(...secrets);
      await this.#execute(job(plan.input), draft.folder);
      report.changes = draft.changes();
    } catch (error) {
      report.obstacle = messageOf(error);
    } finally {
      this.#limit?.cancel();
      request.signal.removeEventListener("abort", cancel);
      await draft.remove();
    }
    const tell = (words?: string): string | undefined => words && clip(this.#secrets.redact(words), 1000);
    return { ...report, problem: tell(report.problem), blocked: tell(report.blocked) };
  }

  async #execute(job: Job, dataFolder: string): Promise<void> {
    const report = this.#report;
    const seal =
      this.plan.seal &&
      new Seal({
        mayRegister: this.plan.seal === "sign-in",
        mayRead: this.plan.mayRead ?? false,
        onRefusal: (effect, isAfterExchange) => this.#noteRefusal(effect, isAfterExchange),
      });
    try {
      const { text, isError, picture } = await this.services.pool.run({
        job: { ...job, extension: { ...job.extension, dataFolder }, isSignIn: true, seal: this.plan.seal },
        owner: randomUUID(),
        signal: this.#ending.signal,
        host: this.#host(seal),
        watcher: seal,
        notify: ({ kind, text }) => void (kind === "failure" && (report.problem = text)),
        conceal: (secret) => this.#secrets.add(secret),
        onStart: () => this.#allow(WORK_MS),
      });
      if (isError) report.problem = text;
      report.picture = picture;
    } catch (error) {
      report.problem = messageOf(error);
    }
  }

  #noteRefusal(effect: Effect, isAfterExchange: boolean): void {
    // It may try again and again.
    if (!this.#report.blocked && this.plan.seal === "rehearsal") this.#allow(LIMITS.graceMs);
    this.#report.blocked = describeAttempt(effect);
    // The extension might answer an error by undoing the sign-in.
    if (isAfterExchange) this.#ending.abort("It went on to its action.");
  }

  #host(seal?: Seal): Host {
    const { authorizer } = this.request;
    const report = this.#report;
    return {
      begin: async (act) => void (act.kind === "step" && act.action !== undefined && seal?.tighten()),
      lacks: async () => {},
      confirm: async () => false,
      mayPaste: async () => false,
      launch: () => Promise.reject(new Error("no command is launched while signing in.")),
      getTokens: async (provider) => this.#tokensFor(provider),
      removeTokens: async ({ id }) => void this.#tokens.set(id, undefined),
      refreshFailed: async () => {},
      forgoRefresh: async () => {},
      setTokens: async ({ id }, tokens) => {
        this.#secrets.add(tokens.accessToken, tokens.refreshToken, tokens.idToken);
        this.#tokens.set(id, tokens);
        if (report.hasConsent && id === report.asked?.id) report.tokens = tokens;
      },
      authorizationRequest: async (provider, options) => {
        const request = await this.#relay(provider, () => authorizer.authorizationRequest(provider, options));
        this.#secrets.add(request.codeVerifier);
        return request;
      },
      authorize: async (provider, url) => {
        if (report.hasConsent) return this.#end("It asked for a second sign-in.");
        const code = await this.#relay(provider, () => authorizer.authorize(provider, url));
        this.#secrets.add(code);
        report.hasConsent = true;
        report.blocked = report.problem = undefined;
        return code;
      },
    };
  }

  #tokensFor(provider: Provider): (Tokens & { isExpired: boolean }) | undefined {
    const isOwn = this.#tokens.has(provider.id);
    const store = grantStore(this.services.paths, this.request.extension.name, provider);
    const tokens = isOwn ? this.#tokens.get(provider.id) : store.read()?.tokens;
    if (!isUsable(tokens)) return undefined;
    this.#report.wasServed = true;
    this.#secrets.add(tokens.accessToken, tokens.refreshToken, tokens.idToken);
    if (isOwn) return { ...tokens, isExpired: false };
    // An expired one is left for an ordinary call to refresh, under its lock.
    return {
      ...tokens,
      refreshToken: undefined,
      isExpired: this.request.providerId === undefined && isExpired(tokens),
    };
  }

  async #relay<T>(provider: Provider, step: () => Promise<T>): Promise<T> {
    const report = this.#report;
    const wanted = report.asked?.id ?? this.plan.given?.provider.id ?? this.request.providerId ?? provider.id;
    if (provider.id !== wanted) {
      report.obstacle = `${this.request.extension.title} asked for ${provider.name} instead. Sign in to that first.`;
      return this.#end(report.obstacle);
    }
    report.asked = provider;
    if (this.plan.seal === "rehearsal") return this.#end("It asked for a sign-in.");
    this.#allow(LIMITS.signInMs);
    const answer = await step().catch((error) => this.#end(error));
    this.#allow(WORK_MS);
    return answer;
  }

  /** Ends the worker. Were the reason only thrown there, the extension could catch it and go on. */
  #end(reason: unknown): never {
    this.#ending.abort(reason);
    throw reason;
  }

  #allow(ms: number): void {
    this.#limit?.cancel();
    if (this.#ending.signal.aborted) return;
    this.#limit = new Countdown(ms, () => {
      this.#report.isCutShort = true;
      this.#ending.abort("It took too long.");
    });
  }
}
