import { randomUUID } from "node:crypto";
import type { Bridge } from "../../calls/bridge";
import { LIMITS } from "../../../core/util/limits";
import type { Format } from "../../../core/util/product";
import type { Client } from "../../clients/client";
import { type Presentation, presentationFor } from "../presentation";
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
    private readonly bridge: Bridge,
    private readonly format: Format,
    private readonly files?: SessionFiles,
  ) {
    const { clients } = bridge;
    for (const { id, setup, seenAt } of files?.readAll() ?? []) {
      const client = clients.withId(setup.clientId ?? clients.default.id);
      if (client) this.#add(id, client, setup, seenAt);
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
    const session = this.#add(randomUUID(), client, { ...setup, clientId: client.id }, Date.now());
    this.#sweepLater();
    return session;
  }

  #add(id: string, client: Client, setup: SessionSetup, seenAt: number): Session {
    const present = (): Presentation => {
      const presentation = presentationFor(client, setup, this.format);
      this.files?.save(id, { ...setup, chosen: presentation.chosen });
      return presentation;
    };
    const session = new Session(id, setup, seenAt, { bridge: this.bridge, client, present });
    this.#sessions.set(id, session);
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
