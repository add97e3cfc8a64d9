import type { IncomingMessage, ServerResponse } from "node:http";
import { WebStandardStreamableHTTPServerTransport as Transport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import type { Bridge } from "../../calls/bridge";
import type { Client } from "../../clients/client";
import type { LayoutName } from "../../../core/util/product";
import { createServer } from "../server";
import type { SessionSetup } from "./session-files";

const ACCEPT = "application/json, text/event-stream";
const PASSED_HEADERS = ["accept", "content-type", "mcp-session-id", "mcp-protocol-version"];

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
    readonly connect: { bridge: Bridge; client: Client; layout: LayoutName },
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
      const transport = await (this.#transport ??= this.#revive());
      // A client has one stream for notifications. If it opens another, it has lost the first.
      if (request.method === "GET") transport.closeStandaloneSSEStream();
      const answer = await transport.handleRequest(toWebRequest(request), { parsedBody: body });
      if (request.method === "GET" && this.#isRevived) {
        this.#isRevived = false;
        await transport.send({ jsonrpc: "2.0", method: "notifications/tools/list_changed" });
      }
      await sendWebResponse(answer, response);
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
    const { bridge, client, layout } = this.connect;
    await createServer(bridge, client, this.setup.layout ?? layout, {
      owner: client.id,
      onCancelled: (id) => transport.closeSSEStream(id),
    }).connect(transport);
    return transport;
  }

  async #revive(): Promise<Transport> {
    const transport = await this.#open();
    const { protocolVersion, canElicit } = this.setup;
    const capabilities = canElicit ? { elicitation: { form: {} } } : {};
    const params = { protocolVersion, capabilities, clientInfo: { name: "revived", version: "0" } };
    const request = webRequest("POST", { accept: ACCEPT, "content-type": "application/json" });
    const answer = await transport.handleRequest(request, {
      parsedBody: { jsonrpc: "2.0", id: "revive", method: "initialize", params },
    });
    await answer.text();
    this.#isRevived = true;
    return transport;
  }
}

function toWebRequest({ method = "GET", headers }: IncomingMessage): Request {
  const passed = Object.fromEntries(
    PASSED_HEADERS.flatMap((name) => (headers[name] ? [[name, String(headers[name])]] : [])),
  );
  // The SDK wants both types spelled out, and curl says "anything".
  return webRequest(method, (passed.accept ?? "*/*").includes("*/*") ? { ...passed, accept: ACCEPT } : passed);
}

function webRequest(method: string, headers: Record<string, string>): Request {
  return new Request("http://localhost/mcp", { method, headers });
}

async function sendWebResponse({ status, headers, body }: Response, response: ServerResponse): Promise<void> {
  response.writeHead(status, Object.fromEntries(headers)).flushHeaders();
  const reader = body?.getReader();
  const stop = (): void => void reader?.cancel().catch(() => {});
  if (response.destroyed) stop();
  response.once("close", stop);
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) response.write(chunk.value);
  response.end();
}
