import { randomUUID } from "node:crypto";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import type { RequestHandlerExtra } from "@modelcontextprotocol/sdk/shared/protocol.js";
import {
  CallToolRequestSchema,
  ElicitResultSchema,
  ListToolsRequestSchema,
  type RequestId,
  type ServerNotification,
  type ServerRequest,
} from "@modelcontextprotocol/sdk/types.js";
import { PRODUCT } from "../../core/util/product";
import type { Bridge } from "../calls/bridge";
import type { Asker } from "../approval/ask";
import type { Client } from "../clients/client";
import { CAPABILITIES } from "./capabilities";
import { answerIn, confirmationForm, NO_VALIDATOR, takesForms, withoutOwnDeclines } from "./confirmation-form";
import { toolArguments } from "./gemini";
import type { Presentation } from "./presentation";
import { type Outlet, Reporter } from "./reporter";
import { resultOf } from "./result";
import { randomizeRequestIds, wantsLog } from "./sdk-internals";
import { Toolbox } from "./toolbox";

type Request = RequestHandlerExtra<ServerRequest, ServerNotification>;

export interface ServerHooks {
  /** Who owns the session's live views. Without it, the session alone does. */
  owner?: string;
  /** False for a request whose response can carry nothing but its result. */
  canInterject?(request: Request): boolean;
  /** A cancelled request gets no response, so a transport that holds a stream open for it has to be told. */
  onCancelled?(id: RequestId): void;
  onClosed?(): void;
}

/**
 * The MCP server for one session, in the revisions that have sessions. Sharing one among sessions would send replies
 * to the wrong client.
 */
export function createServer(
  bridge: Bridge,
  client: Client,
  presentation: Presentation,
  hooks: ServerHooks = {},
): Server {
  const session = randomUUID();
  const owner = hooks.owner ?? session;
  const toolbox = new Toolbox(bridge, client, presentation, owner);
  const server = new Server(PRODUCT, {
    capabilities: CAPABILITIES,
    instructions: toolbox.instructions(),
    jsonSchemaValidator: NO_VALIDATOR,
  });
  randomizeRequestIds(server);

  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: toolbox.list() }));

  server.setRequestHandler(CallToolRequestSchema, async ({ params }, request) => {
    const program = server.getClientVersion()?.name;
    const reporter = new Reporter(outletOf(server, request));
    const outcome = await toolbox.call(params.name, toolArguments(program, params.arguments), {
      signal: request.signal,
      notify: (notice) => reporter.notify(notice),
      ask: withoutOwnDeclines(program, askerOf(server, request, hooks)),
      session,
      program,
    });
    reporter.close();
    if (request.signal.aborted) hooks.onCancelled?.(request.requestId);
    return resultOf(outcome, program);
  });

  const announce = (): void => void (server.getClientVersion() && server.sendToolListChanged().catch(() => {}));
  client.catalog.on("change", announce);
  server.onclose = () => {
    client.catalog.off("change", announce);
    if (!hooks.owner) bridge.endViewsOf(owner);
    bridge.endSession(session);
    hooks.onClosed?.();
  };
  return server;
}

function outletOf(server: Server, { _meta, sessionId, sendNotification }: Request): Outlet {
  return {
    progressToken: _meta?.progressToken,
    send: sendNotification,
    async log(level, data) {
      if (wantsLog(server, level, sessionId))
        await sendNotification({ method: "notifications/message", params: { level, logger: "raycast", data } });
    },
  };
}

function askerOf(server: Server, request: Request, { canInterject }: ServerHooks): Asker {
  return async (text, signal) => {
    if (!takesForms(server.getClientCapabilities()?.elicitation) || canInterject?.(request) === false) return undefined;
    const params = { mode: "form" as const, ...confirmationForm(text) };
    return request
      .sendRequest({ method: "elicitation/create", params }, ElicitResultSchema, { signal })
      .then(answerIn, () => undefined);
  };
}
