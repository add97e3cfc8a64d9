import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { type Extension, isTool } from "../../../core/catalog/extension";
import type { JsonObject } from "../../../core/util/json";
import { clip, joinPresent, suggest } from "../../../core/util/text";
import type { CatalogView } from "../../clients/client";
import { commandHelp } from "./command-help";
import { type Layout, refuseStrays, VISIBLE_LENGTH } from "./layout";

const SEARCH_TOOLS = "search_tools";

const CALL_TOOL: Tool = {
  name: "call_tool",
  title: "Call a Raycast Tool",
  description: "Runs a tool that search_tools has found.",
  inputSchema: {
    type: "object",
    properties: {
      extension: { type: "string", description: "The result's extension" },
      tool: { type: "string", description: "The result's tool" },
      input: {
        type: "object",
        additionalProperties: true,
        description: "Parameters that fit the result's inputSchema",
      },
    },
    required: ["extension", "tool"],
  },
};

/** Two MCP tools, however many there are to find. */
export const search: Layout = {
  usage: "Find a tool with search_tools, then run it with call_tool.",
  list: (exposed, { isBrief }) => [searchTool(exposed), isBrief ? withCommandHelp(exposed) : CALL_TOOL],

  async route(catalog, name, args, setting) {
    if (name === SEARCH_TOOLS) {
      const asked = searchIn(catalog, args);
      const { searchReply } = await import("./search-reply");
      return { answer: JSON.stringify(searchReply(catalog, asked, setting)) };
    }
    if (name !== CALL_TOOL.name)
      throw new Error(`Unknown tool "${name}". ${suggest(name, [SEARCH_TOOLS, CALL_TOOL.name])}`);
    const { extension, tool, input, ...stray } = args;
    if (typeof extension !== "string" || typeof tool !== "string") {
      throw new Error('"extension" and "tool" are required, beside "input". Take them from a result of search_tools.');
    }
    refuseStrays(stray);
    return { call: { extension, tool, input } };
  },
};

export function isSearchTool(name: string): boolean {
  return name === SEARCH_TOOLS || name === CALL_TOOL.name;
}

function searchIn(
  catalog: CatalogView,
  { query, extension, ...unknown }: JsonObject,
): { query?: string; extension?: Extension } {
  const [words, name] = [query, extension].map((given) => (typeof given === "string" ? given.trim() : undefined));
  if ((words === undefined && (!name || (query ?? "") !== "")) || (name === undefined && (extension ?? "") !== ""))
    throw new Error('"query" is required, as text: a few words about what you want to do. Or give "extension" alone.');
  refuseStrays(unknown, 'search_tools takes only "query" and "extension". Put all search words there, and leave out');
  if (!name) return { query: words };
  // The tool's description has only the titles.
  const isMeant = (words: string): boolean => words.toLowerCase() === name.toLowerCase();
  const meant = catalog.exposed.find((one) => isMeant(one.name)) ?? catalog.exposed.find((one) => isMeant(one.title));
  return { query: words, extension: meant ?? catalog.resolveExtension(name) };
}

function withCommandHelp(exposed: Extension[]): Tool {
  const commands = exposed.flatMap(({ entries }) => entries.filter((entry) => !isTool(entry)));
  const head = commands.length > 0 && 'A tool named cmd_… is a Raycast command. What follows goes inside "input".';
  return { ...CALL_TOOL, description: joinPresent([CALL_TOOL.description, head, commandHelp(commands)], "\n") };
}

function searchTool(exposed: Extension[]): Tool {
  const titles = exposed.map(({ title }) => title).join(", ") || "none";
  return {
    name: SEARCH_TOOLS,
    title: "Search Raycast Tools",
    description: clip(
      `Finds tools in the user's Raycast extensions, best first, with schemas ready for call_tool. Extensions: ${titles}.`,
      VISIBLE_LENGTH,
    ),
    inputSchema: {
      type: "object",
      properties: {
        query: { type: "string", description: "A few words about the task, and the app if you know it" },
        extension: {
          type: "string",
          description: "An extension's name or title, to search only there. Alone, lists all of its tools and commands",
        },
      },
    },
    annotations: { readOnlyHint: true },
  };
}
