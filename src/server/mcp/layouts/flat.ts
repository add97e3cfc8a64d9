import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { summaryOf } from "../../../core/catalog/documentation";
import { isTool, isView } from "../../../core/catalog/extension";
import { plainFieldName, portableSchema } from "../../../core/catalog/portable-schema";
import { hashedName, portableName } from "../../../core/util/names";
import { joinPresent, suggest } from "../../../core/util/text";
import { bareSchema } from "./command-help";
import { instructionsOf, type Layout, type Target, targetsOf, VISIBLE_LENGTH } from "./layout";

/** Instructions up to this length are repeated with every tool. Longer ones stand with the extension's first. */
const REPEATED_LENGTH = 500;

/** One MCP tool per tool. */
export const flat: Layout = {
  usage: "Each tool is named EXTENSION__TOOL.",

  list(exposed, { isBrief }) {
    const all = exposed.flatMap(targetsOf);
    // The first command of its kind explains the inputs that the others have too.
    const modelFor = ({ extension, entry }: Target): Target | undefined =>
      isBrief
        ? all.find((other) => !isTool(other.entry) && isView(other.entry) === isView(entry))
        : targetsOf(extension).find((other) => other.entry.mode === entry.mode);
    return all.map((target) => toolOf(target, isTool(target.entry) ? target : modelFor(target)));
  },

  route(catalog, name, input) {
    for (const extension of catalog.installed) {
      const entry = extension.entries.find((one) => flatName(extension.name, one.id) === name);
      if (!entry) continue;
      const mayBeCut = summaryOf(entry).length + instructionsOf(extension).length > VISIBLE_LENGTH;
      return {
        call: { extension: extension.name, tool: entry.id, input },
        briefing: mayBeCut ? instructionsOf(extension) : undefined,
      };
    }
    const names = catalog.exposed.flatMap((extension) =>
      extension.entries.map(({ id }) => flatName(extension.name, id)),
    );
    throw new Error(`Unknown tool "${name}". ${suggest(name, names)}`);
  },
};

/** Depends on nothing but the two names, so it does not change when other extensions come and go. */
export function flatName(extension: string, tool: string): string {
  const name = `${extension}__${tool}`;
  // Otherwise "a__b" with "c", and "a" with "b__c", would share a name.
  const isUnambiguous = name.indexOf("__") === extension.length;
  return isUnambiguous && portableName(name) === name ? name : hashedName(name, JSON.stringify([extension, tool]));
}

function toolOf({ extension, entry }: Target, model: Target = { extension, entry }): Tool {
  const title = `${extension.title}: ${entry.title}`;
  const [first = entry] = extension.entries;
  const instructions =
    entry === first || extension.instructions.length <= REPEATED_LENGTH
      ? instructionsOf(extension)
      : `Follow the instructions for ${extension.title} in the description of ${flatName(extension.name, first.id)}.`;
  const schema = portableSchema(entry.schema, plainFieldName);
  const pointer =
    entry !== model.entry && `Its inputs work like those of ${flatName(model.extension.name, model.entry.id)}.`;
  return {
    name: flatName(extension.name, entry.id),
    title,
    description: joinPresent([summaryOf(entry), pointer, instructions], "\n\n"),
    inputSchema: entry === model.entry ? schema : bareSchema(schema),
    // A confirmation shows that a tool changes something. Its absence shows nothing.
    annotations: { title, ...(entry.confirms && { readOnlyHint: false }) },
  };
}
