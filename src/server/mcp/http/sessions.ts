import { randomUUID } from "node:crypto";
import type { Bridge } from "../../calls/bridge";
import { LIMITS } from "../../../core/util/limits";
import type { LayoutName } from "../../../core/util/product";
import { Session } from "./session";
import type { SessionFiles, SessionSetup } from "./session-files";

/** How often expired sessions are dropped, and listening ones noted as alive. It runs only while there are sessions. */
const SWEEP_MS = 5 * 60_000;

/** The sessions of one HTTP server: capped, expired when idle, and kept in `files` if it has them. */
export class Sessions {
  readonly #sessions = new Map<string, Session>();
  #sweepTimer?: NodeJS.Timeout;

  constructor(
    private readonly connect: { bridge: Bridge; layout: LayoutName },
    private readonly files?: SessionFiles,
  ) {
    for (const { id, setup, seenAt } of files?.readAll() ?? [])
      this.#sessions.set(id, new Session(id, setup, seenAt, connect));
    this.#sweep();
  }

  get size(): number {
    return this.#sessions.size;
  }

  create(setup: SessionSetup): Session {
    if (this.size >= LIMITS.sessions) this.#evictIdlest();
    const session = new Session(randomUUID(), setup, Date.now(), this.connect);
    this.files?.save(session.id, setup);
    this.#sessions.set(session.id, session);
    this.#sweepLater();
    return session;
  }

  use(id: string): Session | undefined {
    const session = this.#sessions.get(id);
    if (!session) return undefined;
    if (isExpired(session)) return void this.end(session);
    this.files?.touch(id);
    session.seenAt = Date.now();
    return session;
  }

  end(session: Session): void {
    this.#sessions.delete(session.id);
    this.files?.remove(session.id);
    void session.close();
  }

  /** Closes the connections, and leaves the sessions for the next server. */
  async suspend(): Promise<void> {
    this.#sweep();
    clearTimeout(this.#sweepTimer);
    await Promise.all([...this.#sessions.values()].map((session) => session.close()));
  }

  #evictIdlest(): void {
    const isBusy = (session: Session): number => Math.sign(session.openRequests);
    const [idlest] = [...this.#sessions.values()].sort((a, b) => isBusy(a) - isBusy(b) || a.seenAt - b.seenAt);
    if (idlest) this.end(idlest);
  }

  #sweep(): void {
    clearTimeout(this.#sweepTimer);
    this.#sweepTimer = undefined;
    for (const session of this.#sessions.values()) {
      if (isExpired(session)) this.end(session);
      else if (session.openRequests > 0) this.files?.touch(session.id);
    }
    if (this.size > 0) this.#sweepLater();
  }

  #sweepLater(): void {
    this.#sweepTimer ??= setTimeout(() => this.#sweep(), SWEEP_MS).unref();
  }
}

function isExpired({ openRequests, seenAt }: Session): boolean {
  return openRequests === 0 && Date.now() - seenAt > LIMITS.sessionIdleMs;
}
