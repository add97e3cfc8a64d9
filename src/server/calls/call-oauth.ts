import type { Extension } from "../../core/catalog/extension";
import { CallTokens } from "../../core/credentials/call-tokens";
import type { RaycastDatabase } from "../../core/credentials/raycast-database";
import type { ProviderOutcome } from "../../core/credentials/record";
import type { Outcome } from "../../core/messages/job";
import type { Authorizer, Provider, RefreshFailure, TokenKeeper } from "../../core/messages/oauth";
import type { Paths } from "../../core/settings/paths";
import { messageOf } from "../../core/util/errors";
import { setUpPlace } from "../../core/util/product";
import type { Secrets } from "../../core/util/secrets";
import { joinPresent } from "../../core/util/text";
import type { Findings } from "../../core/credentials/remember";

/** OAuth as an ordinary call sees it: tokens can be read, refreshed and removed, and no sign-in can start. */
export class CallOAuth {
  readonly findings: Findings = { providers: new Map(), hasWorked: false };
  readonly #tokens: CallTokens;
  readonly #failures = new Map<string, { provider: Provider; failure: RefreshFailure }>();
  /** The providers whose tokens are gone for this call alone. */
  readonly #setAside = new Set<string>();

  constructor(
    { paths, database }: { paths: Paths; database: RaycastDatabase },
    private readonly extension: Extension,
    private readonly secrets: Secrets,
    /** Aborts when the call is over. */
    signal: AbortSignal,
  ) {
    this.#tokens = new CallTokens(paths, extension.name, () => database.lookUp(extension.name), signal);
  }

  readonly host: TokenKeeper & Authorizer = {
    getTokens: async (provider) => {
      if (this.#setAside.has(provider.id)) return undefined;
      // `withAccessToken` asks even for users of a personal token, so this must not throw.
      const tokens = await this.#tokens.get(provider).catch((error) => void (this.#tokens.problem = messageOf(error)));
      this.secrets.add(tokens?.accessToken, tokens?.refreshToken, tokens?.idToken);
      if (this.findings.providers.get(provider.id)?.outcome !== "refused")
        this.#note(provider, tokens ? "served" : "unneeded");
      return tokens;
    },
    setTokens: async (provider, tokens) => {
      this.secrets.add(tokens.accessToken, tokens.refreshToken, tokens.idToken);
      this.#tokens.set(provider, tokens);
      this.#failures.delete(provider.id);
      this.#setAside.delete(provider.id);
      this.#note(provider, "served");
    },
    removeTokens: async (provider) => {
      // Extensions drop their tokens after any failed refresh, but an outage is no reason to lose a sign-in.
      if (this.#isUnreachable(provider)) return void this.#setAside.add(provider.id);
      this.#tokens.remove(provider);
      this.#note(provider, "refused");
    },
    refreshFailed: async (provider, failure) => void this.#failures.set(provider.id, { provider, failure }),
    forgoRefresh: async (provider) => this.#tokens.release(provider),
    authorizationRequest: async (provider) => this.#refuse(provider),
    authorize: async (provider) => this.#refuse(provider),
  };

  /** Resolves when no refresh is under way. To end the call before that would lose the rotated token. */
  refreshed(): Promise<unknown> {
    return this.#tokens.refreshed();
  }

  /** Takes note of how the call went, and adds to its notes if the provider turned the sign-in down. */
  conclude({ text, isError, notes }: Outcome): void {
    this.findings.hasWorked = !isError;
    for (const { provider, failure } of isError ? this.#failures.values() : []) {
      if (failure !== "refused") continue;
      this.#note(provider, "refused");
      const advice = this.#advice(provider);
      if (![text, ...notes].some((said) => said.includes(advice)))
        notes.push(`The sign-in has expired, and was not refreshed. ${advice}`);
    }
  }

  close(): void {
    this.#tokens.close();
  }

  #refuse(provider: Provider): never {
    if (this.#isUnreachable(provider))
      throw new Error(`${provider.name} could not be reached, or is out of order. Try again later.`);
    this.#note(provider, "refused");
    throw new Error(this.#advice(provider));
  }

  #isUnreachable({ id }: Provider): boolean {
    return this.#failures.get(id)?.failure === "unreachable";
  }

  #note(provider: Provider, outcome: ProviderOutcome["outcome"]): void {
    this.findings.providers.set(provider.id, { ...provider, outcome, at: Date.now() });
  }

  #advice({ name }: Provider): string {
    const { extension } = this;
    const advice = `${extension.title} needs the user to sign in to ${name}, or to sign in again. They can do that in ${setUpPlace(extension.name)}, or set a personal token there if the extension takes one.`;
    return joinPresent([advice, this.#tokens.problem], " ");
  }
}
