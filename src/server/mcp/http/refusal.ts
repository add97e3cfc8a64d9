import type { ServerResponse } from "node:http";

/** A request that is turned away, with its HTTP status and JSON-RPC code. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly code = -32000,
  ) {
    super(message);
  }

  send(response: ServerResponse): void {
    if (this.status === 401 && !response.hasHeader("WWW-Authenticate"))
      response.setHeader("WWW-Authenticate", 'Bearer realm="raybridge"');
    sendJson(response, this.status, { jsonrpc: "2.0", error: { code: this.code, message: this.message }, id: null });
  }
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "Content-Type": "application/json" }).end(`${JSON.stringify(body)}\n`);
}
