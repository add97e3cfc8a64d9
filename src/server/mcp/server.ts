import { randomInt, randomUUID } from "node:crypto";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  CallToolRequestSchema,
  type CallToolResult,
  ListToolsRequestSchema,
  type RequestId,
} from "@modelcontextprotocol/sdk/types.js";
import type { Bridge } from "../calls/bridge";
import type { Client } from "../clients/client";
import { messageOf } from "../../core/util/errors";
import { type LayoutName, PRODUCT } from "../../core/util/product";
import type { Outcome } from "../../core/messages/job";
import { callerOf } from "./caller";
import { CAPABILITIES } from "./capabilities";
import { flat } from "./layouts/flat";
import { grouped } from "./layouts/grouped";
import type { Layout } from "./layouts/layout";
import { search } from "./layouts/search";

const LAYOUTS: Record<LayoutName, Layout> = { grouped, flat, search };

export interface ServerHooks {
  /** Who owns the session's live views. Without it, the session alone does. */
  owner?: string;
  /** A cancelled request gets no response, so a transport that holds a stream open for it has to be told. */
  onCancelled?(id: RequestId): void;
  onClosed?(): void;
}

/** The MCP server for one session. Sharing one among sessions would send replies to the wrong client. */
export function createServer(bridge: Bridge, client: Client, layoutName: LayoutName, hooks: ServerHooks = {}): Server {
  const { catalog } = client;
  const layout = LAYOUTS[layoutName];
  const owner = hooks.owner ?? randomUUID();
  const briefed = new Set<string>();
  const server = new Server(PRODUCT, {
    capabilities: CAPABILITIES,
    // It would check answers to forms, and our only form has no fields. The default costs each session a validator.
    jsonSchemaValidator: {
      getValidator: () => (data) => ({ valid: true, data: Object(data), errorMessage: undefined }),
    },
  });
  // Sessions outlive restarts. Counting from 0 again would let a late yes to an old question answer a new one.
  Reflect.set(server, "_requestMessageId", randomInt(1, 2 ** 30));

  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: layout.list(catalog.exposed) }));

  server.setRequestHandler(CallToolRequestSchema, async ({ params }, extra) => {
    try {
      const route = await layout.route(catalog, params.name, params.arguments ?? {});
      if ("answer" in route) return resultOf({ text: route.answer, isError: false, notes: [] });

      const outcome = await bridge.call(route.call, callerOf(server, extra, client, owner));
      if (route.briefing && !outcome.isError && !briefed.has(route.briefing)) {
        briefed.add(route.briefing);
        outcome.notes.push(route.briefing);
      }
      return resultOf(outcome);
    } catch (error) {
      return resultOf({ text: messageOf(error), isError: true, notes: [] });
    } finally {
      if (extra.signal.aborted) hooks.onCancelled?.(extra.requestId);
    }
  });

  const announce = (): void => void (server.getClientVersion() && server.sendToolListChanged().catch(() => {}));
  catalog.on("change", announce);
  server.onclose = () => {
    catalog.off("change", announce);
    hooks.onClosed?.();
  };
  return server;
}

function resultOf({ text, isError, notes, images = [] }: Outcome): CallToolResult {
  const content: CallToolResult["content"] = [
    ...[text, ...notes].map((part) => ({ type: "text" as const, text: part })),
    ...images.map((image) => ({ type: "image" as const, ...image })),
  ];
  return { content, ...(isError && { isError }) };
}
