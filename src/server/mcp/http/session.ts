import type { IncomingMessage, ServerResponse } from "node:http";
import { WebStandardStreamableHTTPServerTransport as Transport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import type { Bridge } from "../../calls/bridge";
import type { Client } from "../../clients/client";
import type { Presentation } from "../presentation";
import { createServer } from "../server";
import { Refusal } from "./refusal";
import type { SessionSetup } from "./session-files";
import { ACCEPT, asJson, mcpHeaders, sendWebResponse, takesOnlyJson, webRequest } from "./web";

/** The transport is told that every client takes a stream. This header keeps what the client really said. */
const ORIGINAL_ACCEPT = "x-original-accept";

/** One client's MCP server and transport. A session from before a restart gets them at its next request. */
export class Session {
  /** Calls in progress and streams being listened to. While there are any, the session is not idle. */
  openRequests = 0;
  #transport?: Promise<Transport>;
  #isRevived = false;

  constructor(
    readonly id: string,
    private readonly setup: SessionSetup,
    public seenAt: number,
    readonly connect: { bridge: Bridge; client: Client; present(): Presentation },
  ) {}

  /** Answers the client's own `initialize`. False if the transport refused it. */
  async initialize(request: IncomingMessage, response: ServerResponse, body: unknown): Promise<boolean> {
    this.#transport = this.#open();
    await this.handle(request, response, body);
    return response.statusCode === 200;
  }

  async handle(request: IncomingMessage, response: ServerResponse, body: unknown): Promise<void> {
    this.openRequests++;
    try {
      const {
        method = "GET",
        headers: { accept = "" },
      } = request;
      const wantsJson = takesOnlyJson(accept);
      if (method === "GET" && wantsJson) throw new Refusal(406, 'GET opens a stream. Accept "text/event-stream".');
      const transport = await (this.#transport ??= this.#revive());
      // A client has one stream for notifications. If it opens another, it has lost the first.
      if (method === "GET") transport.closeStandaloneSSEStream();
      const headers = { ...mcpHeaders(request), [ORIGINAL_ACCEPT]: accept };
      const answer = await transport.handleRequest(webRequest(method, headers), { parsedBody: body });
      if (method === "GET" && this.#isRevived) {
        this.#isRevived = false;
        await transport.send({ jsonrpc: "2.0", method: "notifications/tools/list_changed" });
      }
      await sendWebResponse(wantsJson ? await asJson(answer, Array.isArray(body)) : answer, response);
    } finally {
      this.openRequests--;
      this.seenAt = Date.now();
    }
  }

  async close(): Promise<void> {
    await (await this.#transport)?.close();
  }

  async #open(): Promise<Transport> {
    const transport = new Transport({ sessionIdGenerator: () => this.id });
    const { bridge, client, present } = this.connect;
    await createServer(bridge, client, present(), {
      owner: client.id,
      canInterject: ({ requestInfo }) => !takesOnlyJson(requestInfo?.headers[ORIGINAL_ACCEPT]),
      onCancelled: (id) => transport.closeSSEStream(id),
    }).connect(transport);
    return transport;
  }

  async #revive(): Promise<Transport> {
    const transport = await this.#open();
    const { protocolVersion, canElicit, program = "" } = this.setup;
    const capabilities = canElicit ? { elicitation: { form: {} } } : {};
    const params = { protocolVersion, capabilities, clientInfo: { name: program, version: "0" } };
    const request = webRequest("POST", { accept: ACCEPT, "content-type": "application/json" });
    const answer = await transport.handleRequest(request, {
      parsedBody: { jsonrpc: "2.0", id: "revive", method: "initialize", params },
    });
    await answer.text();
    this.#isRevived = true;
    return transport;
  }
}
