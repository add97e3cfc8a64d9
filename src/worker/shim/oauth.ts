import type { OAuth } from "@raycast/api";
import type { JsonObject } from "../../core/util/json";
import type { Provider, Tokens } from "../../core/messages/oauth";
import { ENUMS } from "./enums";
import type { Run } from "./run";

/** The client holds nothing: the bridge keeps the tokens, and decides whether an authorization may start. */
export function createOAuth({ request }: Run): JsonObject {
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

    async authorizationRequest(options: OAuth.AuthorizationRequestOptions): Promise<OAuth.AuthorizationRequest> {
      const { url, ...parameters } = await request("authorizationRequest", this.#provider, options);
      return { ...parameters, toURL: () => url };
    }

    async authorize(options: OAuth.AuthorizationRequest | { url: string }): Promise<OAuth.AuthorizationResponse> {
      const url = "url" in options ? options.url : options.toURL();
      return { authorizationCode: await request("authorize", this.#provider, String(url)) };
    }

    async getTokens(): Promise<OAuth.TokenSet | undefined> {
      const tokens = await request("getTokens", this.#provider);
      // The bridge's verdict stands, since only a call that it told "expired" holds the right to refresh.
      return tokens && { ...tokens, updatedAt: new Date(tokens.updatedAt), isExpired: () => tokens.isExpired };
    }

    async setTokens(tokens: OAuth.TokenSetOptions | OAuth.TokenResponse): Promise<void> {
      await request("setTokens", this.#provider, normalize({ ...tokens }));
    }

    async removeTokens(): Promise<void> {
      await request("removeTokens", this.#provider);
    }
  }

  return { PKCEClient, RedirectMethod: ENUMS["OAuth.RedirectMethod"] };
}

/** Extensions pass on whatever their provider answered, a refusal included. */
function normalize(given: JsonObject): Tokens {
  const text = (value: unknown): string | undefined => [value].flat().join(" ") || undefined;
  const accessToken = text(given.accessToken ?? given.access_token);
  if (!accessToken) throw new Error("The provider's answer holds no access token.");
  return {
    accessToken,
    refreshToken: text(given.refreshToken ?? given.refresh_token),
    idToken: text(given.idToken ?? given.id_token),
    expiresIn: Number(given.expiresIn ?? given.expires_in) || undefined,
    scope: text(given.scope),
    updatedAt: Date.now(),
  };
}
