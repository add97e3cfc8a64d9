import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { CallRequest } from "../../calls/bridge";
import type { CatalogView } from "../../clients/client";
import type { Extension } from "../../../core/catalog/extension";
import type { JsonObject } from "../../../core/util/json";

/** One way to present the catalog as MCP tools. */
export interface Layout {
  list(exposed: Extension[]): Tool[];
  /** What an MCP call stands for. It may name a tool that is turned off: the bridge refuses that. */
  route(catalog: CatalogView, name: string, args: JsonObject): Route | Promise<Route>;
}

export type Route =
  | { answer: string }
  /** `briefing` is sent with the first result of a session from that extension. */
  | { call: CallRequest; briefing?: string };

/** Claude Code cuts a description after this many characters. */
export const VISIBLE_LENGTH = 2000;

export function instructionsOf({ title, instructions }: Extension): string {
  return instructions && `Instructions for ${title}:\n${instructions}`;
}
