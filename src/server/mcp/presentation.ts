import type { FixedLayout, Format, Greeting } from "../../core/util/product";
import type { Client } from "../clients/client";
import { isGemini } from "./gemini";
import { chooseLayout, loadsOnDemand } from "./layouts/auto";

/** How one connection sees tools and results. */
export interface Presentation {
  layout: FixedLayout;
  /** The same, if `auto` chose it. Whoever holds the session hands it back to the next server. */
  chosen?: FixedLayout;
  isBrief: boolean;
  isOnDemand: boolean;
  isForGemini: boolean;
}

/** What a connection asks for wins over what the user chose for the server, and that over the client's default. */
export function presentationFor(client: Client, greeting: Greeting, server: Format): Presentation {
  const wanted = greeting.layout ?? server.layout ?? client.layout ?? "grouped";
  const isOnDemand = loadsOnDemand(greeting.program);
  const layout = wanted === "auto" ? (greeting.chosen ?? chooseLayout(client.catalog.exposed, isOnDemand)) : wanted;
  return {
    layout,
    chosen: wanted === "auto" ? layout : undefined,
    isBrief: greeting.brief ?? ([wanted, client.layout].includes("auto") || server.brief === true),
    isOnDemand,
    isForGemini: isGemini(greeting.program),
  };
}
