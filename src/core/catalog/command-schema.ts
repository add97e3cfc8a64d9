import type { JsonObject } from "../util/json";
import type { Entry } from "./extension";
import type { CommandArgument } from "./manifest";

const STEPS = {
  type: "array",
  maxItems: 20,
  description: "What to do in the view, in order; the last view is returned. Leave out to see the view first",
  items: {
    type: "object",
    minProperties: 1,
    additionalProperties: false,
    properties: {
      search: { type: "string", description: "Text for the search bar" },
      dropdown: { type: "string", description: "Value or title to pick in the search bar's dropdown" },
      item: {
        type: "string",
        description: "Id or title of the item to select, on any page, or of the menu item to click",
      },
      values: { type: "object", additionalProperties: true, description: "Form values by field id" },
      action: { type: "string", description: "Title of the action to run, on the item or the form" },
      pop: { type: "boolean", description: "Go back to the previous view" },
    },
  },
};

const FOR_VIEWS = {
  handle: { type: "string", description: "From an earlier result, to go on in that view. Without it, starts afresh" },
  steps: STEPS,
  limit: { type: "integer", minimum: 1, maximum: 1000, description: "How many items to return; 50 by default" },
  offset: { type: "integer", minimum: 0, description: "How many items to skip" },
};

const FOR_ALL = {
  text: { type: "string", description: "Stands in for the clipboard and the selected text" },
  copy: { type: "boolean", description: 'Copies reach the Mac\'s clipboard; with "text", only if this is true' },
  files: { type: "array", items: { type: "string" }, description: "Paths that stand in for Finder's selection" },
  inRaycast: { type: "boolean", description: "Open it in Raycast for the user instead; gives no result" },
};

/** The input of a command that is called as a tool. */
export function commandSchema(mode: Entry["mode"], args: CommandArgument[]): JsonObject {
  const required = args.filter((argument) => argument.required).map(({ name }) => name);
  const properties = Object.fromEntries(args.map((argument) => [argument.name, argumentSchema(argument)]));
  return {
    type: "object",
    additionalProperties: false,
    properties: {
      arguments: { type: "object", additionalProperties: false, properties, ...(required.length > 0 && { required }) },
      ...(mode !== "no-view" && FOR_VIEWS),
      ...FOR_ALL,
    },
    // A view needs its arguments only when it opens, so the call checks for them then.
    ...(required.length > 0 && mode === "no-view" && { required: ["arguments"] }),
  };
}

function argumentSchema({ type, placeholder, data }: CommandArgument): JsonObject {
  const isChoice = type === "dropdown" && data.length > 0;
  return { type: "string", description: placeholder, ...(isChoice && { enum: data.map(({ value }) => value) }) };
}
