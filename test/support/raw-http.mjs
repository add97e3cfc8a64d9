import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";

export const PING = { jsonrpc: "2.0", id: 2, method: "ping" };

export function initialize(protocolVersion = "2025-11-25") {
  const params = { protocolVersion, capabilities: {}, clientInfo: { name: "raw", version: "1" } };
  return { jsonrpc: "2.0", id: 1, method: "initialize", params };
}

/** Speaks to the server without the SDK, and unlike `fetch` lets a test choose the Host header. */
export function rawClient(url, key) {
  async function send(body, { session, method = "POST", path = "", headers } = {}) {
    const all = {
      authorization: key && `Bearer ${key}`,
      "content-type": "application/json",
      "mcp-session-id": session,
      ...headers,
    };
    const outgoing = request(new URL(path, url), { method, headers: JSON.parse(JSON.stringify(all)) });
    const [response] = await once(outgoing.end(typeof body === "object" ? JSON.stringify(body) : body), "response");
    const content = await text(response);
    const json = /^data: (.+)/m.exec(content)?.[1] ?? content;
    return { status: response.statusCode, headers: response.headers, body: json && JSON.parse(json) };
  }
  return { send, open: async () => (await send(initialize())).headers["mcp-session-id"] };
}
