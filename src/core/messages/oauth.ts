/** An OAuth provider, as an extension describes it to its `PKCEClient`. */
export interface Provider {
  /** Empty where the extension gives none. */
  id: string;
  name: string;
  redirectMethod: string;
}

export interface Tokens {
  accessToken: string;
  refreshToken?: string;
  idToken?: string;
  /** Seconds from `updatedAt`. */
  expiresIn?: number;
  scope?: string;
  /** Unix milliseconds. */
  updatedAt: number;
}

export interface AuthorizationOptions {
  endpoint: string;
  clientId: string;
  scope: string;
  extraParameters?: Record<string, string>;
}

export interface AuthorizationRequest {
  codeChallenge: string;
  codeVerifier: string;
  state: string;
  redirectURI: string;
  url: string;
}

/** The two steps of a sign-in that only Raycast can carry out. */
export interface Authorizer {
  authorizationRequest(provider: Provider, options: AuthorizationOptions): Promise<AuthorizationRequest>;
  /** Takes the user through the consent page at `url`, and gives the authorization code. */
  authorize(provider: Provider, url: string): Promise<string>;
}

export interface TokenKeeper {
  getTokens(provider: Provider): Promise<(Tokens & { isExpired: boolean }) | undefined>;
  setTokens(provider: Provider, tokens: Tokens): Promise<void>;
  removeTokens(provider: Provider): Promise<void>;
  /** A request failed after the extension had taken up expired tokens. */
  refreshFailed(provider: Provider, failure: RefreshFailure): Promise<void>;
  /** The extension will not refresh the expired tokens that it was given, so another call may. */
  forgoRefresh(provider: Provider): Promise<void>;
}

export type RefreshFailure = "refused" | "unreachable";

/** From API 2 on, an extension can go by the document that Raycast hosts, in place of a client ID of its own. */
export const METADATA_DOCUMENT = {
  redirectMethod: "clientIdMetadataDocument",
  url: "https://www.raycast.com/.well-known/oauth-client-metadata/raycast.json",
};

/** A token about to expire would do so on its way to the provider. */
const EXPIRY_MARGIN_MS = 10_000;

export function isExpired({ expiresIn, updatedAt }: Tokens): boolean {
  return expiresIn !== undefined && Date.now() >= updatedAt + expiresIn * 1000 - EXPIRY_MARGIN_MS;
}
