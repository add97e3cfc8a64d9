import type { IncomingMessage, ServerResponse } from "node:http";
import { createMcpHandler, type McpHttpHandler, type ServerEventBus } from "@modelcontextprotocol/server";
import type { JsonObject } from "../../../core/util/json";
import type { LayoutName } from "../../../core/util/product";
import type { Bridge } from "../../calls/bridge";
import type { Client } from "../../clients/client";
import { sendJson } from "../http/refusal";
import { mcpHeaders, sendWebResponse, takesOnlyJson, webRequest } from "../http/web";
import { faultForLostField, mend } from "../messages";
import { Toolbox } from "../toolbox";
import { PausedCalls } from "./paused-calls";
import { createStatelessServer, type Desk } from "./server";

/** Serves revision 2026-07-28, which has no sessions: each request stands alone, and closing it cancels it. */
export class StatelessEndpoint {
  readonly #desks = new WeakMap<Client, Partial<Record<LayoutName, Desk>>>();
  readonly #listeners = new Set<McpHttpHandler>();

  constructor(private readonly bridge: Bridge) {}

  async serve(
    { client, layout }: { client: Client; layout: LayoutName },
    request: IncomingMessage,
    response: ServerResponse,
    body: JsonObject,
  ): Promise<void> {
    const parsedBody = mend(body);
    const lost = faultForLostField(parsedBody);
    if (lost) return sendJson(response, 400, lost.fault);
    // A stream has keep-alives, without which a proxy gives up on a long call.
    const streams = body.method === "tools/call" && !takesOnlyJson(request.headers.accept);
    const handler = createMcpHandler(() => createStatelessServer(this.#deskOf(client, layout)), {
      legacy: "reject",
      responseMode: streams ? "sse" : "json",
      bus: changesOf(client),
      logger: {},
    });
    if (body.method === "subscriptions/listen") this.#listeners.add(handler);

    const closed = new AbortController();
    if (response.destroyed) closed.abort();
    response.once("close", () => closed.abort());
    try {
      const answer = await handler.fetch(webRequest("POST", mcpHeaders(request), closed.signal), { parsedBody });
      await sendWebResponse(answer, response);
    } finally {
      this.#listeners.delete(handler);
      await handler.close();
    }
  }

  /** Ends the streams of those who listen for changes. */
  async close(): Promise<void> {
    await Promise.all([...this.#listeners].map((handler) => handler.close()));
  }

  #deskOf(client: Client, layout: LayoutName): Desk {
    const desks = this.#desks.get(client) ?? {};
    this.#desks.set(client, desks);
    desks[layout] ??= { toolbox: new Toolbox(this.bridge, client, layout, client.id), paused: new PausedCalls() };
    return desks[layout];
  }
}

/** The changes to one client's tools, in the form that the SDK listens to. */
function changesOf({ catalog }: Client): ServerEventBus {
  return {
    publish() {},
    subscribe(listener) {
      const announce = (): void => listener({ kind: "tools_list_changed" });
      catalog.on("change", announce);
      return () => void catalog.off("change", announce);
    },
  };
}
