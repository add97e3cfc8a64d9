import { randomUUID } from "node:crypto";
import type { Bridge } from "../../calls/bridge";
import { LIMITS } from "../../../core/util/limits";
import type { LayoutName } from "../../../core/util/product";
import type { Client } from "../../clients/client";
import { Session } from "./session";
import type { SessionFiles, SessionSetup } from "./session-files";

/** How often expired sessions are dropped, and listening ones noted as alive. It runs only while there are sessions. */
const SWEEP_MS = 5 * 60_000;

/** The sessions that one client can reach. Another's is to it like one that does not exist. */
export interface ClientSessions {
  client: Client;
  create(setup: SessionSetup): Session;
  use(id: string): Session | undefined;
  end(session: Session): void;
}

/** The sessions of one HTTP server: capped, expired when idle, and kept in `files` if it has them. */
export class Sessions {
  readonly #sessions = new Map<string, Session>();
  #sweepTimer?: NodeJS.Timeout;

  constructor(
    private readonly connect: { bridge: Bridge; layout: LayoutName },
    private readonly files?: SessionFiles,
  ) {
    const { clients } = connect.bridge;
    for (const { id, setup, seenAt } of files?.readAll() ?? []) {
      const client = clients.withId(setup.clientId ?? clients.default.id);
      if (client) this.#sessions.set(id, new Session(id, setup, seenAt, { ...connect, client }));
      else files?.remove(id);
    }
    this.#sweep();
  }

  get size(): number {
    return this.#sessions.size;
  }

  of(client: Client): ClientSessions {
    return {
      client,
      create: (setup) => this.#create(client, setup),
      use: (id) => this.#use(client, id),
      end: (session) => this.#end(session),
    };
  }

  /** Closes the connections, and leaves the sessions for the next server. */
  async suspend(): Promise<void> {
    this.#sweep();
    clearTimeout(this.#sweepTimer);
    await Promise.all([...this.#sessions.values()].map((session) => session.close()));
  }

  #create(client: Client, setup: SessionSetup): Session {
    if (this.size >= LIMITS.sessions) this.#evictIdlest();
    const session = new Session(randomUUID(), setup, Date.now(), { ...this.connect, client });
    this.files?.save(session.id, { ...setup, clientId: client.id });
    this.#sessions.set(session.id, session);
    this.#sweepLater();
    return session;
  }

  #use(client: Client, id: string): Session | undefined {
    const session = this.#sessions.get(id);
    if (session?.connect.client.id !== client.id) return undefined;
    if (isExpired(session)) return void this.#end(session);
    this.files?.touch(id);
    session.seenAt = Date.now();
    return session;
  }

  #end(session: Session): void {
    this.#sessions.delete(session.id);
    this.files?.remove(session.id);
    void session.close();
  }

  /** From the client that has the most, so that none can crowd out another. */
  #evictIdlest(): void {
    const byClient = new Map<Client, Session[]>();
    for (const session of this.#sessions.values()) {
      const { client } = session.connect;
      byClient.set(client, [...(byClient.get(client) ?? []), session]);
    }
    const [most = []] = [...byClient.values()].sort((a, b) => b.length - a.length);
    const isBusy = (session: Session): number => Math.sign(session.openRequests);
    const [idlest] = most.sort((a, b) => isBusy(a) - isBusy(b) || a.seenAt - b.seenAt);
    if (idlest) this.#end(idlest);
  }

  #sweep(): void {
    clearTimeout(this.#sweepTimer);
    this.#sweepTimer = undefined;
    for (const session of this.#sessions.values()) {
      if (isExpired(session)) this.#end(session);
      else if (session.openRequests > 0) this.files?.touch(session.id);
    }
    if (this.size > 0) this.#sweepLater();
  }

  #sweepLater(): void {
    this.#sweepTimer ??= setTimeout(() => this.#sweep(), SWEEP_MS).unref();
  }
}

function isExpired({ connect, openRequests, seenAt }: Session): boolean {
  return connect.client.removed.aborted || (openRequests === 0 && Date.now() - seenAt > LIMITS.sessionIdleMs);
}
