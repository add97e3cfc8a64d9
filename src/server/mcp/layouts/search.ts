import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { Extension } from "../../../core/catalog/extension";
import { clip, suggest } from "../../../core/util/text";
import { type Layout, refuseStrays, VISIBLE_LENGTH } from "./layout";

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
  list: (exposed) => [searchTool(exposed), CALL_TOOL],

  async route(catalog, name, args) {
    if (name === "search_tools") {
      const { query, ...unknown } = args;
      if (typeof query !== "string") throw new Error('"query" is required: a few words about what you want to do.');
      refuseStrays(unknown, 'search_tools takes only "query". Put all search words there, and leave out');
      const { searchTools } = await import("./search-index");
      return { answer: JSON.stringify(searchTools(catalog.exposed, query)) };
    }
    if (name !== CALL_TOOL.name)
      throw new Error(`Unknown tool "${name}". ${suggest(name, ["search_tools", CALL_TOOL.name])}`);
    const { extension, tool, input, ...stray } = args;
    if (typeof extension !== "string" || typeof tool !== "string") {
      throw new Error('"extension" and "tool" are required, beside "input". Take them from a result of search_tools.');
    }
    refuseStrays(stray);
    return { call: { extension, tool, input } };
  },
};

function searchTool(exposed: Extension[]): Tool {
  const titles = exposed.map(({ title }) => title).join(", ") || "none";
  return {
    name: "search_tools",
    title: "Search Raycast Tools",
    description: clip(
      `Finds tools in the user's Raycast extensions, best first, with schemas ready for call_tool. Extensions: ${titles}.`,
      VISIBLE_LENGTH,
    ),
    inputSchema: {
      type: "object",
      properties: { query: { type: "string", description: "A few words about the app or the task" } },
      required: ["query"],
    },
    annotations: { readOnlyHint: true },
  };
}
