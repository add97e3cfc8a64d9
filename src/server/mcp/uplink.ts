import { setTimeout as sleep } from "node:timers/promises";
import { readRecord } from "../../core/clients/records";
import type { Paths } from "../../core/settings/paths";
import { connectToServer, type ServerChannel } from "../../core/supervisor/control";
import { readWish } from "../../core/supervisor/wish";
import type { Greeting } from "../../core/util/product";

const STOPPED =
  "RayBridge's server is stopped. Start it from the RayBridge menu in the menu bar, or with `raybridge start`.";
const DOWN =
  "RayBridge's server should be running, but does not answer. See the RayBridge menu, or run `raybridge doctor`.";
const notRegistered = (name: string): string =>
  `The client "${name}" has no access to RayBridge: it was removed, or its record is damaged. The user can connect it again in RayBridge's Copy MCP Config, or with \`raybridge install\`.`;

const BACKOFF_MS = { first: 250, last: 10_000 };

/** The relay's connection to the detached server, made again whenever it is lost. */
export class Uplink {
  server?: ServerChannel;
  #connecting?: Promise<void>;
  #hasBeenAway = false;
  #backoffMs = BACKOFF_MS.first;
  #retry?: NodeJS.Timeout;

  constructor(
    private readonly paths: Paths,
    /** What each server is told. `client` is the registered client that the relay stands for. */
    readonly session: Greeting & { client?: string },
    private readonly onAttached: (server: ServerChannel, hasBeenAway: boolean) => void,
  ) {}

  /** Tries once, unless there is a connection. */
  connect(): Promise<void> {
    if (!this.server) this.#connecting ??= this.#attach().finally(() => (this.#connecting = undefined));
    return this.#connecting ?? Promise.resolve();
  }

  /** Gives the reason if no server turns up. */
  async awaitServer(deadline: number): Promise<string | undefined> {
    for (;;) {
      await this.connect();
      if (this.server) return undefined;
      const reason = this.obstacle() ?? (Date.now() > deadline ? DOWN : undefined);
      if (reason) return reason;
      await sleep(BACKOFF_MS.first);
    }
  }

  /** Why waiting for a server would not help. */
  obstacle(): string | undefined {
    const { client } = this.session;
    if (client !== undefined && !readRecord(this.paths, client)) return notRegistered(client);
    return readWish(this.paths).isRunning ? undefined : STOPPED;
  }

  async #attach(): Promise<void> {
    const server = await connectToServer(this.paths);
    try {
      if (!server) return this.#retryLater();
      const attached = await server.call("attach", this.session);
      if (this.session.client !== undefined && !attached)
        throw new Error("This server is too old to keep a client to its share.");
      if (typeof attached === "object") this.session.chosen = attached?.chosen;
    } catch {
      server?.close();
      return this.#retryLater();
    }
    const attachedAt = Date.now();
    this.server = server;
    this.onAttached(server, this.#hasBeenAway);

    void server.closed.then(() => {
      this.server = undefined;
      if (Date.now() - attachedAt > BACKOFF_MS.last) this.#backoffMs = BACKOFF_MS.first;
      this.#retryLater();
    });
  }

  #retryLater(): void {
    this.#hasBeenAway = true;
    this.#retry ??= setTimeout(() => {
      this.#retry = undefined;
      this.#backoffMs = Math.min(2 * this.#backoffMs, BACKOFF_MS.last);
      void this.connect();
    }, this.#backoffMs);
  }
}
