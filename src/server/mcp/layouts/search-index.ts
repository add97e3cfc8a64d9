import MiniSearch from "minisearch";
import { summaryOf } from "../../../core/catalog/documentation";
import { type Entry, type Extension, isTool } from "../../../core/catalog/extension";
import { portableSchema } from "../../../core/catalog/portable-schema";
import type { JsonObject } from "../../../core/util/json";
import { bareSchema, commandHelp } from "./command-help";

interface Index {
  tools: { extension: Extension; entry: Entry }[];
  words: MiniSearch;
}

const MAX_RESULTS = 8;
const MAX_QUERY_LENGTH = 300;

/** The catalog gives the same array until something changes. */
const indexes = new WeakMap<Extension[], Index>();

export function searchTools(exposed: Extension[], query: string): JsonObject {
  const index = indexes.get(exposed) ?? buildIndex(exposed);
  indexes.set(exposed, index);
  const matches = index.words.search(query.slice(0, MAX_QUERY_LENGTH));
  const best = matches.slice(0, MAX_RESULTS).flatMap(({ id }) => index.tools[id] ?? []);
  if (best.length === 0) return { tools: [], hint: "Nothing matched. Try other words, or the name of an extension." };

  const instructed = best.map(({ extension }) => extension).filter(({ instructions }) => instructions);
  return {
    tools: best.map(({ extension, entry }) => ({
      extension: extension.name,
      tool: entry.id,
      description: summaryOf(entry),
      inputSchema: isTool(entry) ? portableSchema(entry.schema) : bareSchema(portableSchema(entry.schema)),
    })),
    commands: commandHelp(best.map(({ entry }) => entry)) || undefined,
    total: matches.length,
    instructions: Object.fromEntries(instructed.map(({ name, instructions }) => [name, instructions])),
  };
}

function buildIndex(exposed: Extension[]): Index {
  const tools = exposed.flatMap((extension) => extension.entries.map((entry) => ({ extension, entry })));
  const words = new MiniSearch({
    fields: ["name", "extension", "description"],
    tokenize: (text) =>
      text
        .replace(/(\p{Ll})(\p{Lu}\p{Ll})/gu, "$1 $2")
        .split(/[^\p{L}\p{N}]+/u)
        .concat(text.match(/\p{L}*\p{Ll}\p{Lu}\p{L}+/gu) ?? []),
    processTerm: (term) => singular(term.toLowerCase()),
    searchOptions: {
      boost: { name: 3, extension: 2 },
      prefix: (term) => term.length > 2,
      // Two swapped letters count as two edits.
      fuzzy: (term) => (term.length > 4 ? 2 : term.length > 3 && 1),
    },
  });
  words.addAll(
    tools.map(({ extension, entry }, id) => ({
      id,
      name: `${entry.id} ${entry.title}`,
      extension: `${extension.name} ${extension.title}`,
      description: `${entry.description} ${entry.instructions} ${extension.description}`,
    })),
  );
  return { tools, words };
}

function singular(word: string): string {
  return word.replace(/(?<=..)ies$/, "y").replace(/(?<=(ss|x|ch|sh))es$|(?<=.[^s])s$/, "");
}
