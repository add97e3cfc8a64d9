import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Bridge } from "../../calls/bridge";
import { countsOf } from "../../../core/catalog/exposure";
import { readApiKey } from "../../../core/settings/api-key";
import { cachedUntilChanged } from "../../../core/system/files";
import type { Paths } from "../../../core/settings/paths";
import type { ServerOptions } from "../../../core/settings/server-options";
import { messageOf } from "../../../core/util/errors";
import type { Log } from "../../../core/system/log";
import { localUrl } from "../../../core/system/network";
import { within } from "../../../core/util/promises";
import { watchPaths } from "../../../core/system/watch";
import { type Client, closeOnRemoval } from "../../clients/client";
import { clientWithKey } from "./authenticate";
import { Endpoint } from "./endpoint";
import { checkHosts } from "./guards";
import { listen } from "./listen";
import { Refusal, sendJson } from "./refusal";
import type { SessionFiles } from "./session-files";
import { Sessions } from "./sessions";

export interface HttpServer {
  url: string;
  counts(): { sessions: number; extensions: number; tools: number };
  close(): Promise<void>;
}

export interface HttpContext {
  bridge: Bridge;
  paths: Paths;
  log: Log;
  sessionFiles?: SessionFiles;
}

const CORS = {
  "Access-Control-Allow-Headers":
    "Authorization, Content-Type, Last-Event-ID, Mcp-Method, Mcp-Name, Mcp-Protocol-Version, Mcp-Session-Id",
  "Access-Control-Allow-Methods": "GET, POST, DELETE",
  "Access-Control-Expose-Headers": "Mcp-Session-Id",
};

export async function serveHttp(
  { bridge, paths, log, sessionFiles }: HttpContext,
  options: ServerOptions,
): Promise<HttpServer> {
  const sessions = new Sessions(bridge, options, sessionFiles);
  const endpoint = new Endpoint(bridge, options, sessions);
  const counts: HttpServer["counts"] = () => ({ sessions: sessions.size, ...countsOf(bridge.catalog.exposed) });
  const storedKey = cachedUntilChanged(paths.apiKey, () => readApiKey(paths));
  const currentKey = (): string | undefined => (options.noAuth ? undefined : (options.apiKey ?? storedKey()));
  /** Each open response, and the default key if that admitted it. */
  const admitted = new Map<ServerResponse, string | undefined>();

  const oauth = options.publicUrl
    ? new (await import("../../oauth/server")).AuthorizationServer(paths, options.publicUrl, log)
    : undefined;
  const identify = (request: IncomingMessage, key: string | undefined): Client => {
    const client =
      oauth?.clientWithToken(request, bridge.clients) ?? clientWithKey(request.headers, bridge.clients, key);
    oauth?.strangers.vouchFor(request);
    return client;
  };

  /** From outside, only a client learns the counts, and only its own. */
  const countsFor = (request: IncomingMessage, response: ServerResponse): object | undefined => {
    if (!oauth?.mayBeFromOutside(request)) return counts();
    const client = attempt(() => identify(request, currentKey()));
    const refusal = oauth.throttle(request, response);
    if (refusal) throw refusal;
    return client && { sessions: sessions.size, ...countsOf(client.catalog.exposed) };
  };

  /** Who a request is from. Its response ends when that client's access does. */
  const authenticate = (request: IncomingMessage, response: ServerResponse): Client => {
    const key = currentKey();
    const client = identify(request, key);
    const callOff = closeOnRemoval(client, () => response.destroy());
    admitted.set(response, client === bridge.clients.default ? key : undefined);
    response.once("close", () => {
      admitted.delete(response);
      callOff();
    });
    client.noteUse();
    return client;
  };

  const route = async (request: IncomingMessage, response: ServerResponse): Promise<unknown> => {
    const { headers, method } = request;
    checkHosts(headers, options);
    const cors = headers.origin ? { ...CORS, "Access-Control-Allow-Origin": headers.origin } : {};
    for (const [name, value] of Object.entries<string>(cors)) response.setHeader(name, value);
    if (method === "OPTIONS") {
      if (oauth?.mayBeFromOutside(request)) await oauth.strangers.pace(request, response);
      return response.writeHead(204).end();
    }

    const url = new URL(`http://localhost/${request.url?.replace(/^\//, "")}`);
    const path = url.pathname.replace(/\/$/, "");
    if (path === "/health") return sendJson(response, 200, { status: "ok", ...countsFor(request, response) });
    if (path === "/mcp") return endpoint.serve(authenticate(request, response), url, request, response);
    if (!(await oauth?.serve(url, request, response)))
      throw new Refusal(404, "There is nothing here. MCP is served at /mcp.");
  };

  const refuse = (request: IncomingMessage, response: ServerResponse, error: unknown): void => {
    if (!(error instanceof Refusal) && !request.errored) log(`A request failed: ${messageOf(error)}`);
    if (response.headersSent) return void response.destroy();
    const refusal =
      error instanceof Refusal
        ? (oauth?.throttle(request, response) ?? error)
        : new Refusal(500, "RayBridge failed. Its log has the reason.");
    if (refusal.status === 401) oauth?.challenge(request, response);
    refusal.send(response);
  };

  const server = createServer(
    { keepAliveTimeout: 65_000, noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 },
    (request, response) => void route(request, response).catch((error) => refuse(request, response, error)),
  );
  oauth?.strangers.watch(server);
  currentKey();
  const port = await listen(server, options);

  // A new key ends the streams that the old one opened.
  const stopWatching = watchPaths(
    () => ({ paths: [paths.apiKey] }),
    () => admitted.forEach((key, response) => key === undefined || key === attempt(currentKey) || response.destroy()),
  );

  return {
    url: localUrl(options.host, port),
    counts,
    async close() {
      stopWatching();
      server.close();
      await endpoint.close();
      await within(1000, Promise.all([...admitted.keys()].map((response) => once(response, "close"))));
      server.closeAllConnections();
    },
  };
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
