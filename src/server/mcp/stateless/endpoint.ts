import type { IncomingMessage, ServerResponse } from "node:http";
import { createMcpHandler, type McpHttpHandler, type ServerEventBus } from "@modelcontextprotocol/server";
import type { JsonObject } from "../../../core/util/json";
import type { Format } from "../../../core/util/product";
import type { Bridge } from "../../calls/bridge";
import type { Client } from "../../clients/client";
import { sendJson } from "../http/refusal";
import { mcpHeaders, sendWebResponse, takesOnlyJson, webRequest } from "../http/web";
import { faultForLostField, mend, programIn } from "../messages";
import { type Presentation, presentationFor } from "../presentation";
import { Toolbox } from "../toolbox";
import { HeldLayouts } from "./held-layouts";
import { PausedCalls } from "./paused-calls";
import { createStatelessServer, type ClientState } from "./server";

/** Serves revision 2026-07-28, which has no sessions: each request stands alone, and closing it cancels it. */
export class StatelessEndpoint {
  readonly #states = new WeakMap<Client, Map<string, ClientState>>();
  readonly #listeners = new Set<McpHttpHandler>();
  readonly #held: HeldLayouts;

  constructor(
    private readonly bridge: Bridge,
    private readonly format: Format,
  ) {
    this.#held = new HeldLayouts(bridge.paths);
  }

  async serve(
    client: Client,
    asked: Format,
    request: IncomingMessage,
    response: ServerResponse,
    body: JsonObject,
  ): Promise<void> {
    const parsedBody = mend(body);
    const lost = faultForLostField(parsedBody);
    if (lost) return sendJson(response, 400, lost.fault);
    // A stream has keep-alives, without which a proxy gives up on a long call.
    const streams = body.method === "tools/call" && !takesOnlyJson(request.headers.accept);
    const state = this.#stateOf(client, this.#present(client, asked, body));
    const handler = createMcpHandler(() => createStatelessServer(state), {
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

  /** `server/discover` is how a connection begins, so `auto` chooses anew there. */
  #present(client: Client, asked: Format, body: JsonObject): Presentation {
    const program = programIn(body);
    const key = `${client.id} ${program ?? ""}`;
    const chosen = body.method === "server/discover" ? undefined : this.#held.get(key);
    const presentation = presentationFor(client, { ...asked, program, chosen }, this.format);
    if (presentation.chosen) this.#held.hold(key, presentation.chosen);
    return presentation;
  }

  #stateOf(client: Client, presentation: Presentation): ClientState {
    const states = this.#states.get(client) ?? new Map<string, ClientState>();
    const key = JSON.stringify(presentation);
    const state = states.get(key) ?? {
      toolbox: new Toolbox(this.bridge, client, presentation, client.id),
      // A call that waits for an answer outlasts a new choice of layout.
      paused: [...states.values()][0]?.paused ?? new PausedCalls(),
    };
    this.#states.set(client, states.set(key, state));
    return state;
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
