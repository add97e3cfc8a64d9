import { acquireLock } from "../settings/lock";
import type { Paths } from "../settings/paths";
import { isExpired, type Provider, type Tokens } from "../messages/oauth";
import { type Grant, grantStore, isUsable, signOut } from "./grants";
import type { Lookup } from "./raycast-database";
import type { StoredInRaycast } from "./raycast-rows";

interface Lease {
  provider: Provider;
  release: Promise<() => void>;
  /** How often the expired tokens were handed out. */
  uses: number;
  ended: Promise<void>;
  end(): void;
}

/** An extension that asks more often than this without storing new tokens is going in circles. */
const MAX_USES = 25;

/**
 * The tokens that one call sees: the bridge's own first, then Raycast's. Providers rotate refresh tokens, so a call
 * gets expired ones only under a lock that it holds until it stores new ones. Other calls wait, and get the new ones.
 */
export class CallTokens {
  /** Why Raycast's tokens could not be read. */
  problem?: string;
  readonly #leases = new Map<string, Lease>();

  constructor(
    private readonly paths: Paths,
    private readonly extension: string,
    private readonly lookUp: () => Promise<Lookup>,
    /** Aborts when the call is over. */
    private readonly signal: AbortSignal,
  ) {}

  async get(provider: Provider): Promise<(Tokens & { isExpired: boolean }) | undefined> {
    const store = grantStore(this.paths, this.extension, provider);
    let grant = store.read();
    if (needsRefresh(grant)) {
      const lease = this.#leases.get(provider.id) ?? this.#lease(provider, store.file);
      await lease.release;
      grant = store.read();
      if (needsRefresh(grant)) return ++lease.uses > MAX_USES ? undefined : { ...grant.tokens, isExpired: true };
      this.release(provider);
    }
    const tokens = isUsable(grant?.tokens) ? grant.tokens : await this.#fromRaycast(provider, grant);
    return tokens && { ...tokens, isExpired: false };
  }

  set(provider: Provider, tokens: Tokens): void {
    grantStore(this.paths, this.extension, provider).write({ provider, tokens });
    this.release(provider);
  }

  remove(provider: Provider): void {
    signOut(this.paths, this.extension, provider);
    this.release(provider);
  }

  /** Resolves when no refresh is under way. To end the call before that would lose the rotated token. */
  refreshed(): Promise<unknown> {
    return Promise.all([...this.#leases.values()].filter(({ uses }) => uses > 0).map(({ ended }) => ended));
  }

  /** Gives up the right to refresh. */
  release({ id }: Provider): void {
    const lease = this.#leases.get(id);
    this.#leases.delete(id);
    lease?.release.then((release) => release(), lease.end).then(lease.end);
  }

  close(): void {
    this.#leases.forEach(({ provider }) => this.release(provider));
  }

  #lease(provider: Provider, file: string): Lease {
    this.signal.throwIfAborted();
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => (end = resolve));
    const lease = { provider, release: acquireLock(file, this.signal), uses: 0, ended, end };
    this.#leases.set(provider.id, lease);
    return lease;
  }

  async #fromRaycast(provider: Provider, grant: Grant | undefined): Promise<Tokens | undefined> {
    const { stored, problem } = await this.lookUp();
    this.problem = problem;
    const tokens = pick(stored?.tokens ?? [], provider);
    const isSuperseded = tokens && grant?.removedAt !== undefined && tokens.updatedAt <= grant.removedAt;
    return !tokens || isSuperseded || isExpired(tokens) ? undefined : tokens;
  }
}

function needsRefresh(grant: Grant | undefined): grant is Grant & { tokens: Tokens } {
  return !!grant?.tokens?.refreshToken && isExpired(grant.tokens);
}

/** A set that names another provider is never a match: its token would be sent to the wrong service. */
function pick(sets: StoredInRaycast["tokens"], { id, name }: Provider): Tokens | undefined {
  const isSame = ({ providerId = "" }): boolean =>
    providerId === id || (!id && providerId.toLowerCase() === name.toLowerCase());
  const newestFirst = sets.toSorted((a, b) => b.updatedAt - a.updatedAt);
  return newestFirst.find(isSame) ?? (sets.length === 1 && !sets[0]?.providerId ? sets[0] : undefined);
}
