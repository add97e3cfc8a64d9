import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { CallRequest } from "../../calls/bridge";
import type { CatalogView } from "../../clients/client";
import type { Catalog } from "../../../core/catalog/catalog";
import type { Entry, Extension } from "../../../core/catalog/extension";
import type { Paths } from "../../../core/settings/paths";
import { isObject, type JsonObject, tryParseJson } from "../../../core/util/json";
import { clip } from "../../../core/util/text";

/** One way to present the catalog as MCP tools. */
export interface Layout {
  /** A sentence for the server's instructions, on how to find and call a tool. */
  usage: string;
  list(exposed: Extension[], style: Style): Tool[];
  /** What an MCP call stands for. It may name a tool that is turned off: the bridge refuses that. */
  route(catalog: CatalogView, name: string, args: JsonObject, setting: Setting): Route | Promise<Route>;
}

export interface Style {
  /** What commands have in common is said once in all, and not once for each extension or search. */
  isBrief: boolean;
}

export interface Setting extends Style {
  paths: Paths;
  /** All of it, to judge set-up by. What a client is told comes from its own view. */
  catalog: Pick<Catalog, "installed" | "config">;
}

export type Route =
  | { answer: string }
  /** `briefing` is sent with the first result of a session from that extension. */
  | { call: CallRequest; briefing?: string };

export interface Target {
  extension: Extension;
  entry: Entry;
}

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

export function targetsOf(extension: Extension): Target[] {
  return extension.entries.map((entry) => ({ extension, entry }));
}

export function instructionsOf({ title, instructions }: Extension): string {
  return instructions && `Instructions for ${title}:\n${instructions}`;
}
