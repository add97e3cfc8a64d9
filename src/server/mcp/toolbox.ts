import type { Outcome } from "../../core/messages/job";
import { resolvePaths } from "../../core/settings/paths";
import { messageOf } from "../../core/util/errors";
import type { JsonObject } from "../../core/util/json";
import { LIMITS } from "../../core/util/limits";
import type { FixedLayout, LayoutName } from "../../core/util/product";
import { wellFormed } from "../../core/util/unicode";
import type { Bridge } from "../calls/bridge";
import type { Caller } from "../calls/call";
import { type Asker, askWithDialog } from "../calls/confirm";
import type { Client } from "../clients/client";
import { withPlainEnums } from "./gemini";
import { instructionsFor } from "./instructions";
import { autoLayout } from "./layouts/auto";
import { flat } from "./layouts/flat";
import { grouped } from "./layouts/grouped";
import type { Layout } from "./layouts/layout";
import { search } from "./layouts/search";
import { type Presentation, presentationFor } from "./presentation";

const LAYOUTS: Record<FixedLayout, Layout> = { grouped, flat, search };

/** How the bridge reaches the client during one call. */
export interface Line extends Pick<Caller, "notify" | "signal"> {
  ask: Asker;
}

/** One client's tools in one layout. Every transport and revision of MCP lists and calls them through this. */
export class Toolbox {
  readonly #layout: Layout;
  readonly #presentation: Presentation;
  /** When each briefing was last due. Without sessions, only a long pause shows that a conversation is new. */
  readonly #briefed = new Map<string, number>();

  constructor(
    private readonly bridge: Bridge,
    private readonly client: Client,
    given: LayoutName | Presentation,
    private readonly owner: Caller["owner"],
  ) {
    this.#presentation = typeof given === "string" ? presentationFor(client, { layout: given }, {}) : given;
    const { layout, chosen, isOnDemand } = this.#presentation;
    this.#layout = chosen ? autoLayout(LAYOUTS[layout], isOnDemand) : LAYOUTS[layout];
  }

  instructions(): string {
    return wellFormed(instructionsFor(this.client.catalog.exposed, this.#layout, this.#presentation));
  }

  /** Typed loosely enough for both SDKs. */
  list(): { name: string; inputSchema: { type: "object" } }[] {
    const tools = this.#layout.list(this.client.catalog.exposed, this.#presentation);
    return wellFormed(this.#presentation.isForGemini ? withPlainEnums(tools) : tools);
  }

  /** Never throws: whatever goes wrong is the outcome. */
  async call(name: string, args: JsonObject, { ask, notify, signal }: Line): Promise<Outcome> {
    const { client, owner } = this;
    try {
      const route = await this.#layout.route(client.catalog, name, args, {
        ...this.#presentation,
        paths: resolvePaths(),
      });
      if ("answer" in route) return { text: route.answer, isError: false, notes: [] };

      const askers: Asker[] = [(text, asking) => ask(wellFormed(text), asking), askWithDialog];
      const outcome = await this.bridge.call(route.call, { client, owner, askers, notify, signal });
      if (route.briefing && !outcome.isError) {
        if (Date.now() - (this.#briefed.get(route.briefing) ?? 0) > LIMITS.sessionIdleMs)
          outcome.notes.push(route.briefing);
        this.#briefed.set(route.briefing, Date.now());
      }
      return outcome;
    } catch (error) {
      return { text: messageOf(error), isError: true, notes: [] };
    }
  }
}
