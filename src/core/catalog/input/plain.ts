import { isObject, type JsonObject } from "../../util/json";
import { hasType } from "./shape";

type Check = (rule: unknown, value: unknown, schema: JsonObject) => boolean;

/** The keywords that Raycast makes of a tool's TypeScript, and those of a command's steps. */
const CHECKS = new Map<string, Check>([
  ["description", () => true],
  ["type", (type, value) => typeof type === "string" && hasType(value, type)],
  ["enum", (choices, value) => Array.isArray(choices) && choices.includes(value)],
  ["required", (names, value) => Array.isArray(names) && names.every((name) => has(value, name))],
  [
    "properties",
    (fields, value) =>
      isObject(value) &&
      Object.entries(value).every(([name, field]) => has(fields, name) && plainlyFits(fields[name], field)),
  ],
  // "properties" has let no other field through.
  ["additionalProperties", (rule, _value, { properties }) => rule === true || properties !== undefined],
  ["minProperties", (least, value) => isObject(value) && Object.keys(value).length >= Number(least)],
  ["items", (item, value) => Array.isArray(value) && value.every((one) => plainlyFits(item, one))],
  ["maxItems", (most, value) => Array.isArray(value) && value.length <= Number(most)],
]);

/**
 * True if the value is sure to be valid. False says nothing. Most inputs pass, which saves loading the validator and
 * compiling their schema: that takes longer than a small tool's whole call.
 */
export function plainlyFits(schema: unknown, value: unknown): boolean {
  return isObject(schema) && Object.entries(schema).every(([key, rule]) => CHECKS.get(key)?.(rule, value, schema));
}

function has(object: unknown, name: string): object is JsonObject {
  return isObject(object) && Object.hasOwn(object, name);
}
