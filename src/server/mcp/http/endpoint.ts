import type { IncomingMessage, ServerResponse } from "node:http";
import { ErrorCode, type InitializeRequest, isInitializeRequest } from "@modelcontextprotocol/sdk/types.js";
import { isObject, type JsonObject } from "../../../core/util/json";
import { type Format, LAYOUT_NAMES } from "../../../core/util/product";
import { suggest } from "../../../core/util/text";
import type { Bridge } from "../../calls/bridge";
import type { Client } from "../../clients/client";
import { takesForms } from "../confirmation-form";
import { faultFor, type Reading, readMessage } from "../messages";
import type { StatelessEndpoint } from "../stateless/endpoint";
import { readJsonBody } from "./body";
import { Refusal, sendJson } from "./refusal";
import type { SessionSetup } from "./session-files";
import type { ClientSessions, Sessions } from "./sessions";

const SESSION_NOT_FOUND = -32001;
const FIRST_STATELESS_REVISION = "2026-07-28";
const SWITCHES = new Map<string | null, boolean>(
  Object.entries({ "": true, 1: true, true: true, 0: false, false: false }),
);

/** `/mcp`, in every revision of MCP, for requests that have passed the guards. */
export class Endpoint {
  #stateless?: Promise<StatelessEndpoint>;

  constructor(
    private readonly bridge: Bridge,
    private readonly format: Format,
    private readonly sessions: Sessions,
  ) {}

  async serve(client: Client, url: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!["POST", "GET", "DELETE"].includes(request.method ?? "")) {
      response.setHeader("Allow", "POST, GET, DELETE");
      throw new Refusal(405, "/mcp takes POST, GET and DELETE.");
    }
    const json = request.method === "POST" ? await readJsonBody(request) : undefined;
    if (!isObject(json) || !isStateless(request, json))
      return serveInSession(this.sessions.of(client), url, request, response, json);

    this.#stateless ??= import("../stateless/endpoint").then(
      ({ StatelessEndpoint }) => new StatelessEndpoint(this.bridge, this.format),
    );
    return (await this.#stateless).serve(client, formatOf(url), request, response, json);
  }

  /** Ends all streams, and leaves the sessions for the next server. */
  async close(): Promise<void> {
    await Promise.all([this.sessions.suspend(), this.#stateless?.then((endpoint) => endpoint.close())]);
  }
}

/** The newer SDK can tell too, but would have to be loaded for it. */
function isStateless({ headers }: IncomingMessage, { method, params }: JsonObject): boolean {
  if (isObject(params) && isObject(params._meta) && "io.modelcontextprotocol/protocolVersion" in params._meta)
    return true;
  const isInSession = method === "initialize" || "mcp-session-id" in headers;
  return !isInSession && String(headers["mcp-protocol-version"] ?? "") >= FIRST_STATELESS_REVISION;
}

async function serveInSession(
  sessions: ClientSessions,
  url: URL,
  request: IncomingMessage,
  response: ServerResponse,
  json: unknown,
): Promise<void> {
  const readings = json === undefined ? [] : (Array.isArray(json) ? json : [json]).map(readMessage);
  const messages = readings.flatMap((reading) => (reading.fault ? [] : [reading.message]));
  if (messages.length < readings.length) return sendJson(response, 400, faultsOf(json, readings));
  const body = Array.isArray(json) ? messages : messages[0];

  // Some clients still send their old session's id when they start a new one.
  if (body && "method" in body && body.method === "initialize" && isInitializeRequest(body)) {
    const session = sessions.create(setupOf(body, url));
    if (!(await session.initialize(request, response, body))) sessions.end(session);
    return;
  }

  const id = request.headers["mcp-session-id"];
  if (typeof id !== "string")
    throw new Refusal(400, "Send initialize first, then its mcp-session-id header with every request.");
  const session = sessions.use(id);
  if (!session)
    throw new Refusal(404, "This session has ended or expired. Send initialize to start a new one.", SESSION_NOT_FOUND);
  if (request.method !== "DELETE") return session.handle(request, response, body);
  sessions.end(session);
  response.end();
}

/** One flawed message refuses its whole batch. */
function faultsOf(json: unknown, readings: Reading[]): unknown {
  const faults = readings.map((reading) => ({
    id: null,
    ...(reading.fault ??
      faultFor(reading.message, ErrorCode.InvalidRequest, "Another message in the batch is not valid.")),
  }));
  return Array.isArray(json) ? faults : faults[0];
}

function setupOf({ params }: InitializeRequest, url: URL): SessionSetup {
  return {
    protocolVersion: params.protocolVersion.slice(0, 20),
    canElicit: takesForms(params.capabilities.elicitation),
    program: params.clientInfo.name.slice(0, 100),
    ...formatOf(url),
  };
}

function formatOf({ searchParams }: URL): Format {
  const [asked, switched] = [searchParams.get("layout"), searchParams.get("brief")];
  const layout = LAYOUT_NAMES.find((name) => name === asked);
  if (asked && !layout) throw new Refusal(400, `Unknown layout. ${suggest(asked, [...LAYOUT_NAMES])}`);
  const brief = SWITCHES.get(switched);
  if (switched !== null && brief === undefined) throw new Refusal(400, '"brief" takes 1 or 0, as in /mcp?brief=1.');
  return { layout, brief };
}
