// Both SDKs speak the web's Request and Response, and the server speaks Node's.
import type { IncomingMessage, ServerResponse } from "node:http";
import { isObject, tryParseJson } from "../../../core/util/json";

export const ACCEPT = "application/json, text/event-stream";

/** Whether the client names JSON as an answer that it takes, and no stream. */
export function takesOnlyJson(accept: unknown): boolean {
  const types = String(accept).toLowerCase().split(",");
  const takes = (type: string): boolean => types.some((one) => one.includes(type) && !/q=0(\.0*)?\s*$/.test(one));
  return takes("application/json") && !takes("text/event-stream");
}

export function webRequest(method: string, headers: Record<string, string>, signal?: AbortSignal): Request {
  return new Request("http://localhost/mcp", { method, headers, signal });
}

/** The headers that MCP gives a meaning. The SDKs want both types accepted, and curl says "anything". */
export function mcpHeaders({ headers }: IncomingMessage): Record<string, string> {
  const passed = Object.entries(headers).filter(([name]) => name === "content-type" || name.startsWith("mcp-"));
  const accept = /\*\/\*|json|event-stream/i.test(headers.accept ?? "*/*") ? ACCEPT : String(headers.accept);
  return { ...Object.fromEntries(passed.map(([name, value]) => [name, String(value)])), accept };
}

export async function sendWebResponse({ status, headers, body }: Response, response: ServerResponse): Promise<void> {
  response.writeHead(status, Object.fromEntries(headers)).flushHeaders();
  const reader = body?.getReader();
  const stop = (): void => void reader?.cancel().catch(() => {});
  if (response.destroyed) stop();
  response.once("close", stop);
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) response.write(chunk.value);
  response.end();
}

/** The responses in a stream, as plain JSON. The SDK can answer so for a whole session, but not for one request. */
export async function asJson(answer: Response, isBatch: boolean): Promise<Response> {
  if (!answer.headers.get("content-type")?.includes("event-stream")) return answer;
  const events = (await answer.text()).split("\n").filter((line) => line.startsWith("data:"));
  const messages = events.map((line) => tryParseJson(line.slice("data:".length)));
  const responses = messages.filter((message) => isObject(message) && !("method" in message));
  const headers = [...answer.headers].filter(([name]) => name.startsWith("mcp-"));
  // A request that was cancelled has no response.
  if (responses.length === 0) return new Response(null, { status: 202, headers });
  return Response.json(isBatch ? responses : responses[0], { headers });
}
