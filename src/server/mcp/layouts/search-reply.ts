import { summaryOf } from "../../../core/catalog/documentation";
import { type Entry, type Extension, isTool } from "../../../core/catalog/extension";
import { portableSchema } from "../../../core/catalog/portable-schema";
import type { JsonObject } from "../../../core/util/json";
import { clip, joinPresent, oneLine } from "../../../core/util/text";
import type { CatalogView } from "../../clients/client";
import { argumentsSchema, bareSchema, commandHelp, kindOf } from "./command-help";
import { type Setting, type Target, targetsOf } from "./layout";
import { rank } from "./search-index";
import { needsOf } from "./search-needs";

export interface Search {
  query?: string;
  extension?: Extension;
}

const MAX_RESULTS = 8;
/** For the documentation in one reply. What does not fit is shortened, but for the best result. */
const ROOM = 6000;
const LINE_LENGTH = 120;
const NAMES_LENGTH = 1200;

const NOTHING = 'Nothing matched. Try other words, or give "extension" alone to see all that it has.';
const SHORTENED = 'Shortened. Before you call it, search with its "extension", and its name as "query".';

export function searchReply({ exposed }: CatalogView, { query, extension }: Search, setting: Setting): JsonObject {
  if (extension && !query) return overviewOf(extension, setting);
  const matches = rank(exposed, query ?? "", extension);
  const asked = matches.filter(({ entry }) => extension && entry.id === query);
  const best = asked.length > 0 ? asked : matches.slice(0, MAX_RESULTS);
  const [first] = best;
  if (!first) return { tools: [], hint: NOTHING };

  const needs = needsOf(best, setting);
  const instructions = new Map<string, string>();
  let room = ROOM;
  const tools = best.map((target) => {
    const { extension, entry } = target;
    const names = { extension: extension.name, tool: entry.id };
    const whole = documented(entry, needs.get(entry), setting);
    const cost = JSON.stringify(whole).length + (instructions.has(extension.name) ? 0 : extension.instructions.length);
    const short = shortened(entry, needs.get(entry), setting);
    if (target !== first && cost > Math.max(room, JSON.stringify(short).length)) return { ...names, ...short };
    room -= cost;
    if (extension.instructions) instructions.set(extension.name, extension.instructions);
    return { ...names, ...whole };
  });
  return {
    tools,
    commands: (!setting.isBrief && commandHelp(best.map(({ entry }) => entry))) || undefined,
    total: matches.length,
    instructions: Object.fromEntries(instructions),
    hint: asked.length > 0 ? undefined : othersOf(first.extension, best),
  };
}

function documented(entry: Entry, need: string | undefined, { isBrief }: Setting): JsonObject {
  const schema = portableSchema(entry.schema);
  if (isTool(entry)) return { description: joinPresent([summaryOf(entry), need], "\n"), inputSchema: schema };
  return isBrief
    ? { description: joinPresent([lineOf(entry, Infinity), need], "\n"), inputSchema: argumentsSchema(schema) }
    : { description: joinPresent([summaryOf(entry), need], "\n"), inputSchema: bareSchema(schema) };
}

function shortened(entry: Entry, need: string | undefined, setting: Setting): JsonObject {
  const { properties, required } = portableSchema(entry.schema);
  const types = Object.entries(properties).map(([name, { type }]) => [name, { type }]);
  return {
    description: joinPresent([lineOf(entry, LINE_LENGTH), need, SHORTENED], "\n"),
    inputSchema: isTool(entry)
      ? { type: "object", properties: Object.fromEntries(types), required }
      : documented(entry, need, setting).inputSchema,
  };
}

function overviewOf(extension: Extension, setting: Setting): JsonObject {
  const { name, entries } = extension;
  const needs = needsOf(targetsOf(extension), setting);
  const distinct = new Set(entries.map((entry) => needs.get(entry)));
  const [shared] = distinct.size === 1 ? distinct : [];
  return {
    extension: name,
    description: joinPresent([oneLine(`${extension.title}: ${extension.description}`), shared], "\n"),
    tools: entries.map((entry) => ({
      tool: entry.id,
      description: joinPresent([lineOf(entry, LINE_LENGTH), !shared && needs.get(entry)], "\n"),
    })),
    total: entries.length,
    hint: `For a tool's parameters, search again with this "extension", and the tool's name as "query".`,
  };
}

function lineOf(entry: Entry, length: number): string {
  const kind = kindOf(entry);
  // A command's name can be as little as "index".
  const words = kind ? joinPresent([`${kind} "${entry.title}"`, entry.description], ": ") : entry.description;
  return clip(oneLine(words || entry.title), length);
}

function othersOf(extension: Extension, shown: Target[]): string | undefined {
  const others = extension.entries.filter((entry) => !shown.some((one) => one.entry === entry)).map(({ id }) => id);
  if (others.length === 0) return undefined;
  return `${extension.name} also has: ${clip(others.join(", "), NAMES_LENGTH)}. For one's parameters, search with "extension", and its name as "query".`;
}
