import { isObject, type JsonObject } from "../util/json";
import { joinPresent } from "../util/text";
import type { Entry } from "./extension";
import { branchesOf, COMBINATORS, portableSchema, requiredOf } from "./portable-schema";

const BY_MODE: Record<Entry["mode"], string | undefined> = {
  tool: undefined,
  "no-view": "Runs this Raycast command, and returns what it showed, copied and opened.",
  view: "Opens this Raycast command, and returns its view as JSON.",
  "menu-bar": "Opens this Raycast menu, and returns its items as JSON.",
};

/** What a tool does, in its author's words. */
export function summaryOf(entry: Entry): string {
  return joinPresent(
    [
      entry.description || entry.title,
      entry.instructions,
      BY_MODE[entry.mode],
      entry.confirms && "May ask the user for confirmation before it runs.",
    ],
    "\n",
  );
}

/** The summary, and the parameters as a nested list. */
export function documentationOf(entry: Entry): string {
  const parameters = parameterLines(portableSchema(entry.schema), "");
  return [summaryOf(entry), ...(parameters.length > 0 ? ["Parameters:", ...parameters] : [])].join("\n");
}

export function parameterLines(schema: JsonObject, indent: string): string[] {
  if (!schema.properties && !schema.items && !COMBINATORS.some((key) => key in schema)) return [];
  const own = Object.entries(isObject(schema.properties) ? schema.properties : {}).flatMap(([name, property]) => {
    if (!isObject(property)) return [];
    const facts = joinPresent([typeOf(property), requiredOf(schema).includes(name) && "required"], ", ");
    const description = typeof property.description === "string" && property.description.replace(/\s*\n\s*/g, " ");
    return [
      joinPresent([`${indent}- ${name} (${facts})`, description], ": "),
      ...parameterLines(property, `${indent}  `),
    ];
  });
  const inner = [...(isObject(schema.items) ? [schema.items] : []), ...variantsOf(schema)];
  return [...own, ...inner.flatMap((child) => parameterLines(child, indent))];
}

function typeOf(schema: JsonObject): string {
  if (Array.isArray(schema.enum)) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  if ("const" in schema) return JSON.stringify(schema.const);
  if (isObject(schema.items)) return `array of ${typeOf(schema.items)}`;
  if (schema.type && typeof schema.type === "string") return schema.type;
  const types = schema.type ? [schema.type].flat() : variantsOf(schema).map(typeOf);
  return [...new Set(types)].join(" | ") || "any";
}

function variantsOf(schema: JsonObject): JsonObject[] {
  return COMBINATORS.flatMap((key) => branchesOf(schema, key));
}
