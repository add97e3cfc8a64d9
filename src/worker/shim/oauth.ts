import type { OAuth } from "@raycast/api";
import type { JsonObject } from "../../core/util/json";
import {
  type AuthorizationOptions,
  METADATA_DOCUMENT,
  type Provider,
  type RefreshFailure,
  type Tokens,
} from "../../core/messages/oauth";
import { grantsOf } from "../effects/network/oauth";
import { ENUMS } from "./enums";
import { watchRefresh } from "./oauth-refresh";
import { untilQuiet } from "../activity/quiet";
import { OAUTH_PATIENCE, Turns } from "./oauth-turns";
import type { Link, Run } from "./run";

const RedirectMethod = { ...ENUMS["OAuth.RedirectMethod"], ClientIdMetadataDocument: METADATA_DOCUMENT.redirectMethod };

/** What all of a run's clients for one provider share. */
interface Renewal {
  turns: Turns;
  stopWatching?: () => void;
  /** A request has failed under that watch. */
  hasFailed?: boolean;
}

/** The client holds nothing: the bridge keeps the tokens, and decides whether an authorization may start. */
export function createOAuth(run: Run): JsonObject {
  let asking = 0;
  const isAsking = (): boolean => asking > 0;
  const request: Link["request"] = (method, ...args) => {
    asking++;
    return run.request(method, ...args).finally(() => asking--);
  };
  const refuse = (error: Error): Promise<never> => Promise.reject(run.refuse(error));
  const consents = new Turns(isAsking);
  const renewals = new Map<string, Renewal>();

  class PKCEClient {
    declare redirectMethod: string;
    declare providerName: string;
    declare providerId?: string;

    constructor(options: OAuth.PKCEClient.Options) {
      Object.assign(this, options);
    }

    get #provider(): Provider {
      return { id: this.providerId ?? "", name: String(this.providerName), redirectMethod: this.redirectMethod };
    }

    get #renewal(): Renewal {
      const renewal = renewals.get(this.#provider.id) ?? { turns: new Turns(isAsking) };
      renewals.set(this.#provider.id, renewal);
      return renewal;
    }

    async authorizationRequest(given: AuthorizationOptions): Promise<OAuth.AuthorizationRequest & JsonObject> {
      const usesDocument = !given.clientId && this.redirectMethod === METADATA_DOCUMENT.redirectMethod;
      const options = { ...given, clientId: usesDocument ? METADATA_DOCUMENT.url : given.clientId };
      const { url, ...parameters } = await request("authorizationRequest", this.#provider, options).catch(refuse);
      return { ...parameters, clientId: options.clientId, toURL: () => url };
    }

    async authorize(options: OAuth.AuthorizationRequest | { url: string }): Promise<OAuth.AuthorizationResponse> {
      const url = String("url" in options ? options.url : options.toURL());
      const ask = (): Promise<string> => request("authorize", this.#provider, url).catch(refuse);
      const code = consents.take(ask, () => true);
      // Nobody may be waiting for what follows, as in a view's effect, so the run itself does.
      run.perform(() => code.then(() => untilQuiet({ ...OAUTH_PATIENCE, isAsking }))).catch(() => {});
      return { authorizationCode: (grantsOf(run.job).code = await code) };
    }

    async getTokens(): Promise<OAuth.TokenSet | undefined> {
      const tokens = await run.perform(() =>
        this.#renewal.turns.take(
          () => request("getTokens", this.#provider),
          (given) => given?.isExpired ?? run.job.isSignIn,
        ),
      );
      if (!tokens) return undefined;
      // The bridge's verdict stands, since only a call that it told "expired" holds the right to refresh.
      const set = { ...tokens, updatedAt: new Date(tokens.updatedAt), isExpired: () => tokens.isExpired };
      if (!tokens.isExpired) return set;
      if (tokens.refreshToken) grantsOf(run.job).refreshTokens.push(tokens.refreshToken);
      return this.#watchedOnceUsed(set);
    }

    async setTokens(given: OAuth.TokenSetOptions | OAuth.TokenResponse): Promise<void> {
      const tokens = normalize({ ...given });
      if (tokens) return this.#endRenewal(request("setTokens", this.#provider, tokens));
      // Some providers refuse a refresh with status 200.
      if (this.#renewal.stopWatching && !this.#renewal.hasFailed) this.#noteFailure("refused");
      throw new Error("The provider's answer holds no access token.");
    }

    async removeTokens(): Promise<void> {
      await this.#endRenewal(request("removeTokens", this.#provider));
    }

    /** Under a personal token the expired ones are fetched and never read, and no failure is theirs. */
    #watchedOnceUsed(tokens: OAuth.TokenSet): OAuth.TokenSet {
      const read = (value: unknown): unknown => {
        this.#renewal.stopWatching ??= watchRefresh((failure) => this.#noteFailure(failure));
        return value;
      };
      // That is how `withAccessToken` goes: it takes the ID token, and drops the rest.
      const readId = (value: unknown): unknown => {
        setImmediate(() => this.#renewal.stopWatching || this.#endRenewal(request("forgoRefresh", this.#provider)));
        return value;
      };
      const { accessToken, refreshToken, idToken } = tokens;
      for (const [name, value] of Object.entries({ accessToken, refreshToken, idToken })) {
        Object.defineProperty(tokens, name, {
          get: () => (name === "idToken" ? readId(value) : read(value)),
          set: (changed) => Object.defineProperty(tokens, name, { value: changed, writable: true }),
        });
      }
      return tokens;
    }

    #noteFailure(failure: RefreshFailure): void {
      this.#renewal.hasFailed = true;
      void request("refreshFailed", this.#provider, failure);
    }

    #endRenewal(change: Promise<void>): Promise<void> {
      const renewal = this.#renewal;
      renewal.stopWatching?.();
      renewal.stopWatching = renewal.hasFailed = undefined;
      renewal.turns.release();
      return change;
    }
  }

  return { PKCEClient, RedirectMethod, clientIdMetadataDocument: METADATA_DOCUMENT.url };
}

/** Extensions pass on whatever their provider answered, a refusal included. */
function normalize(given: JsonObject): Tokens | undefined {
  const text = (value: unknown): string | undefined => [value].flat().join(" ") || undefined;
  const accessToken = text(given.accessToken ?? given.access_token);
  if (!accessToken) return undefined;
  return {
    accessToken,
    refreshToken: text(given.refreshToken ?? given.refresh_token),
    idToken: text(given.idToken ?? given.id_token),
    expiresIn: Number(given.expiresIn ?? given.expires_in) || undefined,
    scope: text(given.scope),
    updatedAt: Date.now(),
  };
}
