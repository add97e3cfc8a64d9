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
import type { Paths } from "../../core/settings/paths";
import type { Log } from "../../core/system/log";
import { type Format, PRODUCT } from "../../core/util/product";
import type { ServerChannel } from "../../core/supervisor/control";
import { nestsDeeperThan } from "../../core/util/json";
import { LIMITS } from "../../core/util/limits";
import { within } from "../../core/util/promises";
import { CAPABILITIES } from "./capabilities";
import { PURPOSE } from "./instructions";
import { programIn } from "./messages";
import { Uplink } from "./uplink";

const INTERRUPTED =
  "RayBridge's server went away during this request. Check whether it took effect before repeating it.";
const TOO_DEEP = `The input is nested more than ${LIMITS.inputDepth} levels deep. Send a flatter one.`;

const REPLAY_ID = "raybridge-relay";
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
  readonly #uplink: Uplink;
  /** From the server's answer to the replayed `initialize`. */
  #instructions?: Promise<unknown>;
  #forwarded = Promise.resolve();

  constructor(
    private readonly client: Transport,
    paths: Paths,
    format: Format,
    private readonly log: Log,
    /** The registered client that this relay stands for. */
    name?: string,
  ) {
    this.#uplink = new Uplink(paths, { ...format, client: name }, (...attached) => this.#replayTo(...attached));
  }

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
      const problem = request && (await this.#uplink.awaitServer(deadline));
      if (request && problem) return this.#fail(request, problem);
      if (request) this.#pending.set(request.id, request);
      if ("method" in message && message.method === "notifications/cancelled") this.#forget(message.params?.requestId);
      this.#uplink.server?.send(message);
    });
  }

  #initialize(request: JSONRPCRequest): void {
    const asked = request.params?.protocolVersion;
    const protocolVersion = SUPPORTED_PROTOCOL_VERSIONS.find((version) => version === asked) ?? LATEST_PROTOCOL_VERSION;
    this.#setUp.set(request.method, request);
    this.#uplink.session.program = programIn(request);
    this.#forwarded = this.#forwarded.then(async () => {
      const greeted = this.#uplink.connect().then(() => this.#instructions);
      const instructions = (await within(GREETING_MS, greeted)) ?? PURPOSE;
      this.#reply(request, { protocolVersion, capabilities: CAPABILITIES, serverInfo: PRODUCT, instructions });
      const obstacle = !this.#uplink.server && this.#uplink.obstacle();
      if (obstacle) this.log(obstacle);
    });
  }

  #replayTo(server: ServerChannel, hasMissedChanges: boolean): void {
    const instructions = new Promise((resolve) =>
      server.divert((json) => {
        const { data: message } = JSONRPCMessageSchema.safeParse(json);
        if (!message) return;
        if ("method" in message || message.id !== REPLAY_ID) this.#fromServer(message);
        else if ("result" in message && message.result.serverInfo) resolve(message.result.instructions);
      }),
    );
    this.#instructions = Promise.race([instructions, server.closed]);
    this.#setUp.forEach((request) => server.send({ ...request, id: REPLAY_ID }));
    if (hasMissedChanges) void this.client.send({ jsonrpc: "2.0", method: "notifications/tools/list_changed" });

    void server.closed.then(() => {
      this.#pending.forEach((request) => this.#fail(request, INTERRUPTED));
      this.#pending.clear();
    });
  }

  #fromServer(message: JSONRPCMessage): void {
    if (!("method" in message)) this.#forget(message.id);
    void this.client.send(message);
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
