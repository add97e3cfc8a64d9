import {
  CallToolRequestSchema,
  ErrorCode,
  InitializeRequestSchema,
  type JSONRPCErrorResponse,
  type JSONRPCMessage,
  JSONRPCMessageSchema,
  JSONRPCRequestSchema,
  ListToolsRequestSchema,
  SetLevelRequestSchema,
} from "@modelcontextprotocol/sdk/types.js";
import type * as z from "zod";
import { parseExactly } from "../../core/util/exact-json";
import { isObject, type JsonObject } from "../../core/util/json";
import { clip } from "../../core/util/text";
import { wellFormed } from "../../core/util/unicode";

/** A message that can be served, or the response to one that cannot. */
export type Reading = { message: JSONRPCMessage; fault?: undefined } | { fault: JSONRPCErrorResponse };

/** The SDK reports bad parameters as an internal error, in JSON. */
const REQUESTS = new Map<unknown, z.ZodType>([
  ["initialize", InitializeRequestSchema],
  ["logging/setLevel", SetLevelRequestSchema],
  ["tools/call", CallToolRequestSchema],
  ["tools/list", ListToolsRequestSchema],
]);

/** Reads what a client sent, on any transport. The SDK would drop a flawed request without a word. */
export function readMessage(json: unknown): Reading {
  const mended = isObject(json) && "method" in json ? mend(json) : json;
  const { data: message } = JSONRPCMessageSchema.safeParse(mended);
  const schema = message ? "method" in message && REQUESTS.get(message.method) : JSONRPCRequestSchema;
  const issue = schema ? schema.safeParse(mended).error?.issues[0] : undefined;
  if (message && !issue) return faultForLostField(mended) ?? { message };

  const code = issue?.path[0] === "params" ? ErrorCode.InvalidParams : ErrorCode.InvalidRequest;
  const place = issue?.path.length ? ` at "${issue.path.join(".")}"` : "";
  return { fault: faultFor(json, code, `The request is not valid${place}. ${issue?.message}.`) };
}

/** Both SDKs would drop this one argument, and run the tool without it. */
export function faultForLostField(mended: unknown): { fault: JSONRPCErrorResponse } | undefined {
  const given = isObject(mended) && isObject(mended.params) && mended.params.arguments;
  if (!isObject(given) || !Object.hasOwn(given, "__proto__")) return undefined;
  const problem = `"__proto__" cannot be an argument's name, so nothing ran. Leave it out.`;
  return { fault: faultFor(mended, ErrorCode.InvalidParams, problem) };
}

export function faultFor(json: unknown, code: ErrorCode, message: string): JSONRPCErrorResponse {
  // The id of a response is one of the server's own, and would be taken for that of a request.
  const id = isObject(json) && !("result" in json || "error" in json) ? json.id : undefined;
  return {
    jsonrpc: "2.0",
    ...((typeof id === "string" || typeof id === "number") && { id }),
    error: { code, message: wellFormed(clip(message, 500)) },
  };
}

/** The name that a client gives itself in a message: in `initialize`, or in any request of revision 2026-07-28. */
export function programIn(message: object): string | undefined {
  if (!("params" in message) || !isObject(message.params)) return undefined;
  const { clientInfo, _meta } = message.params;
  const info = clientInfo ?? (isObject(_meta) && _meta["io.modelcontextprotocol/clientInfo"]);
  return isObject(info) && typeof info.name === "string" ? info.name.slice(0, 100) : undefined;
}

/** Clients write `null` for what they leave out, and pass on a model's arguments as the text that they came in. */
export function mend({ params, ...message }: JsonObject): JsonObject {
  if (!isObject(params)) return params === null || params === undefined ? message : { ...message, params };
  const given = Object.fromEntries(Object.entries(params).filter(([, value]) => value !== null));
  if (typeof given.arguments === "string")
    given.arguments = parseExactly(given.arguments.trim() || "{}") ?? given.arguments;
  return { ...message, params: given };
}
