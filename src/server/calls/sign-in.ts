import { randomUUID } from "node:crypto";
import { canAuthorize } from "../../core/catalog/code";
import type { Entry, Extension } from "../../core/catalog/extension";
import { grantStore, isUsable } from "../../core/credentials/grants";
import { messageOf } from "../../core/util/errors";
import { LIMITS } from "../../core/util/limits";
import { type Authorizer, isExpired, type Provider, type Tokens } from "../../core/messages/oauth";
import { setUpPlace } from "../../core/util/product";
import { Secrets } from "../../core/util/secrets";
import { clip } from "../../core/util/text";
import type { Host } from "../../core/messages/job";
import type { Services } from "./call";

export interface SignInRequest {
  extension: Extension;
  /** The provider to sign in to again. Without it, the first that asks. */
  providerId?: string;
  authorizer: Authorizer;
  signal: AbortSignal;
}

/** Opening a view is how one signs in in Raycast, and is the least that can be run. */
const PREFERRED: Entry["mode"][] = ["view", "menu-bar", "tool", "no-view"];

/**
 * Runs the extension's own sign-in code, and stores the tokens that it obtains. Nothing says where that code is, so
 * entries are tried in turn, each in a sealed worker that can do nothing but ask for an authorization.
 */
export async function signIn(services: Services, request: SignInRequest): Promise<Provider> {
  const { extension } = request;
  const entries = extension.entries
    .filter(canAuthorize)
    .sort((a, b) => PREFERRED.indexOf(a.mode) - PREFERRED.indexOf(b.mode));
  let obstacle: unknown;
  for (const entry of entries) {
    request.signal.throwIfAborted();
    const attempt = new Attempt(services, request);
    obstacle = await attempt.run(entry).then(
      () => obstacle,
      (error) => obstacle ?? error,
    );
    if (attempt.signedInTo) return attempt.signedInTo;
    if (attempt.failure) throw new Error(`Signing in failed, and nothing was changed: ${attempt.failure}`);
  }
  throw (
    obstacle ??
    new Error(
      `${extension.title} did not ask for a sign-in. It may be signed in already, or be using a personal token, which is set in ${setUpPlace(extension.name)}.`,
    )
  );
}

class Attempt {
  signedInTo?: Provider;
  /** What went wrong after the user was asked. */
  failure?: string;
  readonly #ending = new AbortController();
  readonly #secrets = new Secrets();
  #timer?: NodeJS.Timeout;
  #asking?: Provider;
  #hasConsent = false;

  constructor(
    private readonly services: Services,
    private readonly request: SignInRequest,
  ) {}

  /** Throws only if the entry cannot be started, for want of a preference. */
  async run(entry: Entry): Promise<void> {
    const { job, secrets } = await this.services.jobs.prepare(this.request.extension, entry);
    const task = {
      job: { ...job({}), isSignIn: true },
      owner: randomUUID(),
      signal: this.#ending.signal,
      host: this.#host(),
    };
    this.#secrets.add(...secrets);

    const cancel = (): void => this.#ending.abort("It was cancelled.");
    this.request.signal.addEventListener("abort", cancel);
    this.#allow(LIMITS.viewLoadMs);
    const ending = await this.services.pool
      .run({ ...task, notify() {}, conceal: (secret) => this.#secrets.add(secret) })
      .then(
        ({ text, isError, notes }) => (isError ? text : notes.at(-1) || "The extension stored no tokens."),
        messageOf,
      );
    clearTimeout(this.#timer);
    this.request.signal.removeEventListener("abort", cancel);
    if (this.#asking && !this.signedInTo) this.failure = clip(this.#secrets.redact(ending), 1000);
  }

  #host(): Host {
    const { authorizer } = this.request;
    return {
      confirm: async () => false,
      mayPaste: async () => false,
      launch: () => Promise.reject(new Error("no command is launched while signing in.")),
      getTokens: async (provider) => this.#tokensFor(provider),
      // Whatever happens, the earlier tokens stay until there are new ones.
      removeTokens: async () => {},
      refreshFailed: async () => {},
      setTokens: async (provider, tokens) => {
        if (!this.#hasConsent || provider.id !== this.#asking?.id)
          return this.#ending.abort("The extension stored other tokens than it asked for.");
        grantStore(this.services.paths, this.request.extension.name, provider).write({ provider, tokens });
        this.signedInTo = provider;
        this.#ending.abort();
      },
      authorizationRequest: async (provider, options) => {
        const request = await this.#relay(provider, () => authorizer.authorizationRequest(provider, options));
        this.#secrets.add(request.codeVerifier);
        return request;
      },
      authorize: async (provider, url) => {
        const code = await this.#relay(provider, () => authorizer.authorize(provider, url));
        this.#secrets.add(code);
        this.#hasConsent = true;
        return code;
      },
    };
  }

  #tokensFor(provider: Provider): (Tokens & { isExpired: boolean }) | undefined {
    const tokens = grantStore(this.services.paths, this.request.extension.name, provider).read()?.tokens;
    if (provider.id === this.request.providerId || !isUsable(tokens)) return undefined;
    this.#secrets.add(tokens.accessToken, tokens.refreshToken, tokens.idToken);
    // An expired one is left for an ordinary call to refresh, under its lock.
    return {
      ...tokens,
      refreshToken: undefined,
      isExpired: this.request.providerId === undefined && isExpired(tokens),
    };
  }

  /** A refusal ends the worker. Were it thrown there, the extension could catch it and go on. */
  async #relay<T>(provider: Provider, step: () => Promise<T>): Promise<T> {
    try {
      const wanted = this.#asking?.id ?? this.request.providerId ?? provider.id;
      if (provider.id !== wanted) throw new Error(`The extension asked for ${provider.name} instead.`);
      this.#asking = provider;
      this.#allow(LIMITS.signInMs);
      return await step();
    } catch (error) {
      this.#ending.abort(error);
      throw error;
    }
  }

  #allow(ms: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ending.abort("It took too long."), ms);
  }
}
