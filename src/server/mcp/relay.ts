import { setTimeout as sleep } from "node:timers/promises";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import {
  ErrorCode,
  isJSONRPCRequest,
  type JSONRPCMessage,
  JSONRPCMessageSchema,
  type JSONRPCRequest,
  LATEST_PROTOCOL_VERSION,
  type RequestId,
  SUPPORTED_PROTOCOL_VERSIONS,
} from "@modelcontextprotocol/sdk/types.js";
import { readRecord } from "../../core/clients/records";
import type { Paths } from "../../core/settings/paths";
import type { Log } from "../../core/system/log";
import { type LayoutName, PRODUCT } from "../../core/util/product";
import { connectToServer, type ServerChannel } from "../../core/supervisor/control";
import { readWish } from "../../core/supervisor/wish";
import { nestsDeeperThan } from "../../core/util/json";
import { LIMITS } from "../../core/util/limits";
import { within } from "../../core/util/promises";
import { CAPABILITIES } from "./capabilities";
import { PURPOSE } from "./instructions";

const STOPPED =
  "RayBridge's server is stopped. Start it from the RayBridge menu in the menu bar, or with `raybridge start`.";
const DOWN =
  "RayBridge's server should be running, but does not answer. See the RayBridge menu, or run `raybridge doctor`.";
const INTERRUPTED =
  "RayBridge's server went away during this request. Check whether it took effect before repeating it.";
const TOO_DEEP = `The input is nested more than ${LIMITS.inputDepth} levels deep. Send a flatter one.`;
const notRegistered = (name: string): string =>
  `The client "${name}" has no access to RayBridge: it was removed, or its record is damaged. The user can connect it again in RayBridge's Copy MCP Config, or with \`raybridge install\`.`;

const REPLAY_ID = "raybridge-relay";
const BACKOFF_MS = { first: 250, last: 10_000 };
/** How long a request waits for a server that is restarting. */
const PATIENCE_MS = 10_000;
/** How long `initialize` waits for the instructions of a server that is there. */
const GREETING_MS = 3000;
const MAX_DEPTH = 1000;

/**
 * Passes MCP between a stdio client and the detached server. Clients do not restart a stdio server, so the relay
 * holds the session itself: it answers `initialize`, and replays it to each server that it finds.
 */
export class Relay {
  /** What sets a session up, by method. */
  readonly #setUp = new Map<string, JSONRPCRequest>();
  readonly #pending = new Map<RequestId, JSONRPCRequest>();
  #server?: ServerChannel;
  /** From the server's answer to the replayed `initialize`. */
  #instructions?: Promise<unknown>;
  #connecting?: Promise<void>;
  #forwarded = Promise.resolve();
  #hasMissedChanges = false;
  #backoffMs = BACKOFF_MS.first;
  #retry?: NodeJS.Timeout;

  constructor(
    private readonly client: Transport,
    private readonly paths: Paths,
    private readonly layout: LayoutName | undefined,
    private readonly log: Log,
    /** The registered client that this relay stands for. */
    private readonly name?: string,
  ) {}

  async start(): Promise<void> {
    this.client.onmessage = (message) => this.#fromClient(message);
    await this.client.start();
  }

  /** Resolves when all that the client sent has been answered. */
  async drain(): Promise<void> {
    await this.#forwarded;
    while (this.#pending.size > 0) await sleep(20);
  }

  #fromClient(message: JSONRPCMessage): void {
    const request = isJSONRPCRequest(message) ? message : undefined;
    if (request?.method === "initialize") return this.#initialize(request);
    if (request?.method === "ping") return this.#reply(request, {});
    if (request && !this.#setUp.has("initialize"))
      return this.#fail(request, "Send initialize first.", ErrorCode.MethodNotFound);
    // Writing it out again would overflow the stack.
    if (nestsDeeperThan(message, MAX_DEPTH)) return request && this.#fail(request, TOO_DEEP, ErrorCode.InvalidParams);
    if (request?.method === "logging/setLevel") this.#setUp.set(request.method, request);

    const deadline = Date.now() + PATIENCE_MS;
    // In order, so that a cancellation cannot overtake its request.
    this.#forwarded = this.#forwarded.then(async () => {
      const problem = request && (await this.#awaitServer(deadline));
      if (request && problem) return this.#fail(request, problem);
      if (request) this.#pending.set(request.id, request);
      if ("method" in message && message.method === "notifications/cancelled") this.#forget(message.params?.requestId);
      this.#server?.send(message);
    });
  }

  #initialize(request: JSONRPCRequest): void {
    const asked = request.params?.protocolVersion;
    const protocolVersion = SUPPORTED_PROTOCOL_VERSIONS.find((version) => version === asked) ?? LATEST_PROTOCOL_VERSION;
    this.#setUp.set(request.method, request);
    this.#forwarded = this.#forwarded.then(async () => {
      const greeted = this.#connect().then(
        () => this.#server && Promise.race([this.#instructions, this.#server.closed]),
      );
      const instructions = (await within(GREETING_MS, greeted)) ?? PURPOSE;
      this.#reply(request, { protocolVersion, capabilities: CAPABILITIES, serverInfo: PRODUCT, instructions });
      if (!this.#server && !this.#isWanted()) this.log(STOPPED);
    });
  }

  #fromServer(message: JSONRPCMessage): void {
    if (!("method" in message)) this.#forget(message.id);
    void this.client.send(message);
  }

  /** Gives the reason if no server turns up. */
  async #awaitServer(deadline: number): Promise<string | undefined> {
    for (;;) {
      await this.#connect();
      if (this.#server) return undefined;
      if (this.name !== undefined && !readRecord(this.paths, this.name)) return notRegistered(this.name);
      if (!this.#isWanted()) return STOPPED;
      if (Date.now() > deadline) return DOWN;
      await sleep(BACKOFF_MS.first);
    }
  }

  #connect(): Promise<void> {
    if (!this.#server) this.#connecting ??= this.#attach().finally(() => (this.#connecting = undefined));
    return this.#connecting ?? Promise.resolve();
  }

  async #attach(): Promise<void> {
    const server = await connectToServer(this.paths);
    try {
      if (!server) return this.#retryLater();
      const id = await server.call("attach", { layout: this.layout, client: this.name });
      if (this.name !== undefined && !id) throw new Error("This server is too old to keep a client to its share.");
    } catch {
      server?.close();
      return this.#retryLater();
    }
    const attachedAt = Date.now();
    this.#server = server;
    this.#instructions = new Promise((resolve) =>
      server.divert((json) => {
        const { data: message } = JSONRPCMessageSchema.safeParse(json);
        if (!message) return;
        if ("method" in message || message.id !== REPLAY_ID) this.#fromServer(message);
        else if ("result" in message && message.result.serverInfo) resolve(message.result.instructions);
      }),
    );
    this.#setUp.forEach((request) => server.send({ ...request, id: REPLAY_ID }));
    if (this.#hasMissedChanges) void this.client.send({ jsonrpc: "2.0", method: "notifications/tools/list_changed" });

    void server.closed.then(() => {
      this.#server = undefined;
      this.#pending.forEach((request) => this.#fail(request, INTERRUPTED));
      this.#pending.clear();
      if (Date.now() - attachedAt > BACKOFF_MS.last) this.#backoffMs = BACKOFF_MS.first;
      this.#retryLater();
    });
  }

  #retryLater(): void {
    this.#hasMissedChanges = true;
    this.#retry ??= setTimeout(() => {
      this.#retry = undefined;
      this.#backoffMs = Math.min(2 * this.#backoffMs, BACKOFF_MS.last);
      void this.#connect();
    }, this.#backoffMs);
  }

  #isWanted(): boolean {
    return readWish(this.paths).isRunning;
  }

  #forget(id: unknown): void {
    if (typeof id === "string" || typeof id === "number") this.#pending.delete(id);
  }

  #reply({ id }: JSONRPCRequest, result: Record<string, unknown>): void {
    void this.client.send({ jsonrpc: "2.0", id, result });
  }

  /** A model reads the text of a failed call, and may never see that of a protocol error. */
  #fail(request: JSONRPCRequest, message: string, code = ErrorCode.InternalError): void {
    if (request.method === "tools/call")
      this.#reply(request, { content: [{ type: "text", text: message }], isError: true });
    else void this.client.send({ jsonrpc: "2.0", id: request.id, error: { code, message } });
  }
}
