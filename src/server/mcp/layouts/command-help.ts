// Commands differ only in their arguments. What they have in common is said once, to spare the model's context.
import { parameterLines } from "../../../core/catalog/documentation";
import { type Entry, isTool } from "../../../core/catalog/extension";
import { type ObjectSchema, portableSchema } from "../../../core/catalog/portable-schema";
import { isObject, type JsonObject } from "../../../core/util/json";
import { joinPresent } from "../../../core/util/text";

const KINDS: Partial<Record<Entry["mode"], string>> = { view: "View", "menu-bar": "Menu", "no-view": "No view" };
const ESSENTIALS = new Set(["type", "enum", "required"]);

/** How to use the commands among these entries. Nothing, if there are none. */
export function commandHelp(entries: Entry[]): string {
  const plain = entries.find(({ mode }) => mode === "no-view");
  const viewing = entries.find((entry) => !isTool(entry) && entry.mode !== "no-view");
  const forAll = plain ? commonLines(plain) : [];
  const forViews = viewing ? commonLines(viewing).filter((line) => !forAll.includes(line)) : [];
  const more = plain ? "also takes" : "takes, beside its arguments";
  return joinPresent(
    [
      plain &&
        "A command with no view returns what it showed, copied and opened. Beside its arguments, each command takes:",
      ...forAll,
      viewing && `A command with a view or menu returns that as JSON. It ${more}:`,
      ...forViews,
    ],
    "\n",
  );
}

/** What `commandHelp` leaves to be said about one command. */
export function briefDocumentationOf({ description, title, mode, schema }: Entry): string {
  const { arguments: args = {} } = portableSchema(schema).properties;
  const lines = parameterLines(args, "");
  return [
    `${kindOf({ mode })}: ${description || title}`,
    ...(lines.length > 0 ? ['In "arguments":', ...lines] : []),
  ].join("\n");
}

/** What a command shows. Nothing for a tool. */
export function kindOf({ mode }: Pick<Entry, "mode">): string | undefined {
  return KINDS[mode];
}

/** A command's schema, open for what `commandHelp` explains, and without a word on it. */
export function argumentsSchema(schema: ObjectSchema): ObjectSchema {
  const { properties, required } = bareSchema(schema);
  const own = properties.arguments ? { arguments: properties.arguments } : undefined;
  return { type: "object", properties: { ...own }, ...(required && { required }), additionalProperties: true };
}

/** A command's schema, with only names and types for what `commandHelp` explains. Calls are checked in full. */
export function bareSchema({ properties, required }: ObjectSchema): ObjectSchema {
  const { arguments: args, ...common } = properties;
  const hasArguments = args && isObject(args.properties) && Object.keys(args.properties).length > 0;
  return {
    type: "object",
    properties: { ...(hasArguments && { arguments: args }), ...bareFields(common) },
    ...(required && { required }),
  };
}

function bareFields(fields: JsonObject): Record<string, JsonObject> {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, isObject(field) ? bare(field) : {}]));
}

function bare({ properties, items, additionalProperties, ...keywords }: JsonObject): JsonObject {
  return {
    ...Object.fromEntries(Object.entries(keywords).filter(([key]) => ESSENTIALS.has(key))),
    ...(isObject(properties) && { properties: bareFields(properties) }),
    ...(isObject(items) && { items: bare(items) }),
    // Some clients take an object that lists no fields for one that has none.
    ...(additionalProperties === true && { additionalProperties }),
  };
}

function commonLines({ schema }: Entry): string[] {
  const common = Object.entries(portableSchema(schema).properties).filter(([name]) => name !== "arguments");
  return parameterLines({ properties: Object.fromEntries(common) }, "");
}
