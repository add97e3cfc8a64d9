import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { CallRequest } from "../../calls/bridge";
import type { CatalogView } from "../../clients/client";
import type { Extension } from "../../../core/catalog/extension";
import { isObject, type JsonObject, tryParseJson } from "../../../core/util/json";
import { clip } from "../../../core/util/text";

/** One way to present the catalog as MCP tools. */
export interface Layout {
  /** A sentence for the server's instructions, on how to find and call a tool. */
  usage: string;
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

/** Running without them would give a wrong result that looks right. `advice` is followed by their names. */
export function refuseStrays(
  strays: JsonObject,
  advice = `A tool's parameters go inside "input". Move these there`,
): void {
  const names = Object.keys(strays);
  if (names.length > 0) throw new Error(`${advice}: ${clip(names.join(", "), 200)}.`);
}

/** The fields of an object, which may have come as JSON text. */
export function fieldsOf(given: unknown): JsonObject {
  const value = typeof given === "string" ? tryParseJson(given) : given;
  return isObject(value) ? value : {};
}

export function instructionsOf({ title, instructions }: Extension): string {
  return instructions && `Instructions for ${title}:\n${instructions}`;
}
