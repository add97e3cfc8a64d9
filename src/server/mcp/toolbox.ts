import { fullPicture } from "../../core/messages/full-picture";
import type { Outcome } from "../../core/messages/job";
import { messageOf } from "../../core/util/errors";
import type { JsonObject } from "../../core/util/json";
import { LIMITS } from "../../core/util/limits";
import type { FixedLayout } from "../../core/util/product";
import { wellFormed } from "../../core/util/unicode";
import { type Asker, askWithDialog } from "../approval/ask";
import type { Bridge, CallRequest } from "../calls/bridge";
import type { Caller } from "../calls/caller";
import type { Client } from "../clients/client";
import { Briefer } from "./brief/briefer";
import { READ_RESULT } from "./brief/read-result";
import { withPlainEnums } from "./gemini";
import { fitImages } from "./images/fit";
import { instructionsFor } from "./instructions";
import { autoLayout } from "./layouts/auto";
import { flat } from "./layouts/flat";
import { grouped } from "./layouts/grouped";
import type { Layout } from "./layouts/layout";
import { search } from "./layouts/search";
import type { Presentation } from "./presentation";

const LAYOUTS: Record<FixedLayout, Layout> = { grouped, flat, search };
/** The most that a brief result's text takes, once it is escaped for the message. */
const BRIEF_BYTES = 2 * LIMITS.briefCharacters;

/** How the bridge reaches the client during one call. */
export interface Line extends Pick<Caller, "notify" | "signal" | "session" | "program"> {
  ask: Asker;
}

/** One client's tools in one layout. Every transport and revision of MCP lists and calls them through this. */
export class Toolbox {
  readonly #layout: Layout;
  readonly #briefer?: Briefer;
  /** When each briefing was last due. Without sessions, only a long pause shows that a conversation is new. */
  readonly #briefed = new Map<string, number>();

  constructor(
    private readonly bridge: Bridge,
    private readonly client: Client,
    private readonly presentation: Presentation,
    private readonly owner: Caller["owner"],
  ) {
    const { layout, chosen, isOnDemand, isBrief } = presentation;
    this.#briefer = isBrief ? new Briefer(client) : undefined;
    this.#layout = chosen ? autoLayout(LAYOUTS[layout], isOnDemand) : LAYOUTS[layout];
  }

  instructions(): string {
    return wellFormed(instructionsFor(this.client.catalog.exposed, this.#layout, this.presentation));
  }

  /** Typed loosely enough for both SDKs. */
  list(): { name: string; inputSchema: { type: "object" } }[] {
    const tools = this.#layout.list(this.client.catalog.exposed, this.presentation);
    if (this.#briefer) tools.push(READ_RESULT);
    return wellFormed(this.presentation.isForGemini ? withPlainEnums(tools) : tools);
  }

  /** Never throws: whatever goes wrong is the outcome. A picture comes worded, as its text. */
  async call(name: string, args: JsonObject, line: Line): Promise<Outcome> {
    const briefer = this.#briefer;
    const answer = (text: string, isError = false): Outcome => ({ text, isError, notes: [] });
    try {
      if (briefer && name === READ_RESULT.name) return answer(briefer.read(args));
      const setting = { ...this.presentation, paths: this.bridge.paths, catalog: this.bridge.catalog };
      const route = await this.#layout.route(this.client.catalog, name, args, setting);
      if ("answer" in route) return this.#word(answer(route.answer));

      const outcome = await this.#run(route.call, line);
      if (route.briefing && !outcome.isError) {
        if (Date.now() - (this.#briefed.get(route.briefing) ?? 0) > LIMITS.sessionIdleMs)
          outcome.notes.push(route.briefing);
        this.#briefed.set(route.briefing, Date.now());
      }
      return this.#word(await this.#withFittingImages(outcome), route.call, !line.signal?.aborted);
    } catch (error) {
      return this.#word(answer(messageOf(error), true));
    }
  }

  #run(call: CallRequest, { ask, ...line }: Line): Promise<Outcome> {
    const { client, owner } = this;
    return this.bridge.call(call, { ...line, client, owner, askers: [ask, askWithDialog] });
  }

  async #withFittingImages(outcome: Outcome): Promise<Outcome> {
    if (!outcome.images?.length) return outcome;
    const bytes = Buffer.byteLength(JSON.stringify([inFull(outcome).text, outcome.notes]));
    return fitImages(outcome, this.#briefer ? Math.min(bytes, BRIEF_BYTES) : bytes);
  }

  #word(outcome: Outcome, call?: CallRequest, mayArrive?: boolean): Outcome {
    return this.#briefer?.shorten(outcome, call, mayArrive) ?? inFull(outcome);
  }
}

function inFull({ picture, ...outcome }: Outcome): Outcome {
  return picture && !outcome.isError ? { ...outcome, text: JSON.stringify(fullPicture(picture)) } : outcome;
}
