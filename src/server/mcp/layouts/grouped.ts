import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import type { CatalogView } from "../../clients/client";
import { documentationOf } from "../../../core/catalog/documentation";
import { type Extension, isTool } from "../../../core/catalog/extension";
import { portableSchema } from "../../../core/catalog/portable-schema";
import { portableName } from "../../../core/util/names";
import { clip, joinPresent, oneLine } from "../../../core/util/text";
import { briefDocumentationOf, commandHelp } from "./command-help";
import { fieldsOf, instructionsOf, type Layout, refuseStrays, VISIBLE_LENGTH } from "./layout";

const HELP = "_help";
const USAGE = `Pass a tool's name as tool_name, and its parameters as input. tool_name: "${HELP}" returns the extension's instructions and its tools; with input { "tool": name } it returns that tool's full documentation and schema.`;

/** One MCP tool per extension, in the original RayBridge's format. */
export const grouped: Layout = {
  usage: `Each extension is one tool: pass tool_name and input, or tool_name "${HELP}" to learn more.`,

  list(exposed, { isBrief }) {
    const [first] = exposed.filter(({ entries }) => !entries.every(isTool));
    const helpFor = (extension: Extension): string => {
      if (!isBrief || !first || extension.entries.every(isTool)) return commandHelp(extension.entries);
      if (extension === first) return commandHelp(exposed.flatMap(({ entries }) => entries));
      return `Their input is explained under "Commands" in the tool ${portableName(first.name)}.`;
    };
    return exposed.map((extension) => toolOf(extension, helpFor(extension)));
  },

  route(catalog, name, args) {
    const extension = catalog.installed.find((one) => portableName(one.name) === name)?.name ?? name;
    const { tool_name: tool, input, ...stray } = args;
    if (typeof tool !== "string") {
      const place = "tool_name" in fieldsOf(input) ? ', beside "input" and not inside it' : "";
      throw new Error(
        `"tool_name" is required${place}. Choose from: ${idsOf(catalog.resolveExtension(extension)).join(", ")}.`,
      );
    }
    refuseStrays(stray);
    if (tool === HELP && !idsOf(catalog.resolveExtension(extension)).includes(HELP)) {
      const { tool: topic, ...unknown } = fieldsOf(input);
      refuseStrays(unknown, `${HELP} takes only input { "tool": name }. Leave out`);
      return { answer: help(catalog, extension, topic ?? undefined) };
    }
    return { call: { extension, tool, input } };
  },
};

function toolOf(extension: Extension, common: string): Tool {
  const { entries } = extension;
  const documentation = [
    ...entries.filter(isTool).map((entry) => `### ${entry.id}\n${documentationOf(entry)}`),
    common && `## Commands\n${common}`,
    ...entries.filter((entry) => !isTool(entry)).map((entry) => `### ${entry.id}\n${briefDocumentationOf(entry)}`),
  ];
  return {
    name: portableName(extension.name),
    title: extension.title,
    description: joinPresent([overviewOf(extension), instructionsOf(extension), ...documentation], "\n\n"),
    inputSchema: {
      type: "object",
      properties: {
        tool_name: { type: "string", enum: [...new Set([...idsOf(extension), HELP])], description: "The tool to run" },
        input: { type: "object", additionalProperties: true, description: "That tool's parameters" },
      },
      required: ["tool_name"],
    },
  };
}

/** The part that every client shows: how to call, how to get help, and as many names as fit. */
function overviewOf(extension: Extension): string {
  const head = `${clip(oneLine(`${extension.title}: ${extension.description}`), 160)}\n${USAGE}\nTools: `;
  const ids = idsOf(extension);
  const whole = `${head}${ids.join(", ")}.`;
  if (Buffer.byteLength(whole) <= VISIBLE_LENGTH) return whole;

  let room = VISIBLE_LENGTH - Buffer.byteLength(`${head}and ${ids.length} more.`);
  const fitting = ids.filter((id) => (room -= Buffer.byteLength(`${id}, `)) >= 0);
  return `${head}${[...fitting, `and ${ids.length - fitting.length} more.`].join(", ")}`;
}

function help(catalog: CatalogView, name: string, tool: unknown): string {
  const extension = catalog.resolveExtension(name);
  if (tool === undefined) {
    const tools = extension.entries.map(({ id, title, description }) => `- ${id}: ${oneLine(description || title)}`);
    return joinPresent([instructionsOf(extension), ["Tools:", ...tools].join("\n")], "\n\n");
  }
  const { entry } = catalog.resolve(name, String(tool));
  const schema = JSON.stringify(portableSchema(entry.schema));
  return joinPresent(
    [`### ${entry.id}\n${documentationOf(entry)}`, `Schema: ${schema}`, instructionsOf(extension)],
    "\n\n",
  );
}

function idsOf({ entries }: Extension): string[] {
  return entries.map(({ id }) => id);
}
