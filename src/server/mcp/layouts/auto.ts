// `auto` lists every tool while that costs the model little, and has them searched for otherwise.
import type { Extension } from "../../../core/catalog/extension";
import { portableName } from "../../../core/util/names";
import type { FixedLayout } from "../../../core/util/product";
import { flat, flatName } from "./flat";
import { grouped } from "./grouped";
import type { Layout } from "./layout";
import { isSearchTool, search } from "./search";

/** For a client that sends every description with every request. Its cap on tools is shared with other servers. */
const WHOLE = { bytes: 32_000, tools: 50 };
/** For one that sends only the names, until its model asks for a tool. */
const NAMES_BYTES = 12_000;

/** Codex does so only with its own models, and does not say which it uses. */
export function loadsOnDemand(program = ""): boolean {
  return /^(claude-code|cursor)/i.test(program);
}

export function chooseLayout(exposed: Extension[], isOnDemand: boolean): FixedLayout {
  if (isOnDemand) return bytesOf(flatNames(exposed)) <= NAMES_BYTES ? "flat" : "search";
  const fits = exposed.length <= WHOLE.tools && bytesOf(grouped.list(exposed, { isBrief: true })) <= WHOLE.bytes;
  return fits ? "grouped" : "search";
}

/** The chosen layout, which also takes the names of the other choice: a client may hold a list from before. */
export function autoLayout(chosen: Layout, isOnDemand: boolean): Layout {
  const full = isOnDemand ? flat : grouped;
  const namesIn = (exposed: Extension[]): string[] =>
    isOnDemand ? flatNames(exposed) : exposed.map(({ name }) => portableName(name));
  return {
    ...chosen,
    route(catalog, name, args, setting) {
      const layout = isSearchTool(name) ? search : namesIn(catalog.exposed).includes(name) ? full : chosen;
      return layout.route(catalog, name, args, setting);
    },
  };
}

function flatNames(exposed: Extension[]): string[] {
  return exposed.flatMap(({ name, entries }) => entries.map(({ id }) => flatName(name, id)));
}

function bytesOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}
