import { unescape } from "node:querystring";
import { isObject, type JsonObject } from "../util/json";
import { hashedName } from "../util/names";

export interface ObjectSchema extends JsonObject {
  type: "object";
  properties: Record<string, JsonObject>;
  required?: string[];
}

type Rename = (fieldName: string) => string;
const keep: Rename = (name) => name;

/** The property under which a client passes an input that is not an object. */
export const WRAPPER = "value";
export const COMBINATORS = ["anyOf", "oneOf", "allOf"];
const SCHEMA_MAPS = new Set(["properties", "patternProperties", "dependentSchemas"]);
const SUBSCHEMAS = new Set(["items", "not", "if", "then", "else", "contains", "propertyNames", "additionalProperties"]);
const DROPPED = new Set(["$ref", "$schema", "$id", "$defs", "definitions", "prefixItems", "additionalItems"]);
const TYPES = new Set<unknown>(["object", "array", "string", "number", "integer", "boolean", "null"]);
/** Inlining references can blow a small schema up, so each one has a budget. */
const MAX_NODES = 2000;
const MAX_DEPTH = 24;

/**
 * A tool's schema in the form that every client takes: an object at the root, no union there, no `$ref`, and `items`
 * on every array. Calls are still checked against the original.
 */
export function portableSchema(schema: JsonObject, rename: Rename = keep): ObjectSchema {
  const mended = mendRoot(schema, rename);
  return takesObject(mended)
    ? flatten(mended)
    : { type: "object", properties: { [WRAPPER]: mended }, required: [WRAPPER] };
}

/** Whether `portableSchema` puts the input under `WRAPPER`. */
export function isWrapped(schema: JsonObject): boolean {
  return schema.type !== "object" && !takesObject(mendRoot(schema, keep));
}

/** The name itself if every client accepts it for a field, else a stable stand-in: Claude Code would drop the tool. */
export function plainFieldName(name: string): string {
  return /^[\w.-]{1,64}$/.test(name) ? name : hashedName(name);
}

function mendRoot(root: JsonObject, rename: Rename): JsonObject {
  let budget = MAX_NODES;

  const mend = (node: unknown, ancestors: unknown[]): JsonObject => {
    if (!isObject(node) || ancestors.includes(node) || ancestors.length > MAX_DEPTH || budget-- <= 0) return {};
    const descend = (child: unknown): JsonObject => mend(child, [...ancestors, node]);
    const own = { ...node };
    for (const key of Object.keys(own)) {
      own[key] = mendKeyword(key, own[key], descend, rename);
      if (own[key] === undefined) delete own[key];
    }
    const mended = typeof node.$ref === "string" ? { ...descend(follow(root, node.$ref)), ...own } : own;
    if (Array.isArray(node.prefixItems)) mended.items = {};
    if (typesIn(mended.type).includes("array")) mended.items ??= {};
    return mended;
  };
  return mend(root, []);
}

function mendKeyword(key: string, value: unknown, descend: (child: unknown) => JsonObject, rename: Rename): unknown {
  if (DROPPED.has(key)) return undefined;
  if (COMBINATORS.includes(key)) return Array.isArray(value) && value.length > 0 ? value.map(descend) : undefined;
  if (SCHEMA_MAPS.has(key)) {
    if (!isObject(value)) return undefined;
    const names = key === "properties" ? rename : keep;
    return Object.fromEntries(Object.entries(value).map(([name, child]) => fieldOf(names(name), name, descend(child))));
  }
  if (key === "additionalProperties" && typeof value === "boolean") return value;
  if (SUBSCHEMAS.has(key)) return descend(value);
  if (key === "required")
    return Array.isArray(value) ? value.filter((name) => typeof name === "string").map(rename) : undefined;
  if (key === "type") return typesIn(value).every((type) => TYPES.has(type)) ? value : undefined;
  return value;
}

/** Not with `flat()`, which is slow enough to show in a list of hundreds of tools. */
function typesIn(type: unknown): unknown[] {
  return Array.isArray(type) ? type : [type];
}

function fieldOf(shown: string, name: string, schema: JsonObject): [string, JsonObject] {
  if (shown === name) return [name, schema];
  const description = [`Stands for ${JSON.stringify(name)}.`, schema.description].filter(Boolean).join(" ");
  return [shown, { ...schema, description }];
}

/** What a reference within the schema points to. */
export function follow(root: JsonObject, reference: string): unknown {
  if (!/^#(\/|$)/.test(reference)) return undefined;
  const step = (node: unknown, key: string): unknown =>
    Array.isArray(node) ? node[Number(key)] : isObject(node) ? node[key] : undefined;
  return keysOf(reference, unescape).reduce(step, root);
}

/** The keys in a JSON pointer. */
export function keysOf(pointer: string, decode = keep): string[] {
  const [, ...keys] = pointer.split("/");
  return keys.map((key) => decode(key).replaceAll("~1", "/").replaceAll("~0", "~"));
}

function takesObject(schema: JsonObject): boolean {
  if (schema.type !== undefined) return schema.type === "object";
  if ("enum" in schema || "const" in schema) return false;
  return COMBINATORS.flatMap((key) => branchesOf(schema, key)).every(takesObject);
}

/** Merges the branches of a union into one object, which requires only what all of them require. */
function flatten(schema: JsonObject): ObjectSchema {
  if (isFlat(schema)) return schema;
  const [anyOf = [], oneOf = [], allOf = []] = COMBINATORS.map((key) => branchesOf(schema, key).map(flatten));
  const alternatives = [...anyOf, ...oneOf];

  const variants = new Map<string, Map<string, JsonObject>>();
  for (const part of [schema, ...allOf, ...alternatives]) {
    for (const [name, property] of Object.entries(isObject(part.properties) ? part.properties : {})) {
      if (isObject(property))
        variants.set(name, (variants.get(name) ?? new Map()).set(JSON.stringify(property), property));
    }
  }
  const properties = [...variants].map(([name, found]): [string, JsonObject] => {
    const [first = {}, ...others] = found.values();
    return [name, others.length > 0 ? { anyOf: [first, ...others] } : first];
  });

  const common = alternatives
    .flatMap(requiredOf)
    .filter((name) => alternatives.every((one) => one.required?.includes(name)));
  const required = [...new Set([...[schema, ...allOf].flatMap(requiredOf), ...common])];
  const rest = Object.entries(schema).filter(([key]) => ![...COMBINATORS, "required"].includes(key));
  return {
    ...Object.fromEntries(rest),
    type: "object",
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
  };
}

/** As nearly every mended schema is. Merging it with nothing shows in the time to list hundreds of tools. */
function isFlat(schema: JsonObject): schema is ObjectSchema {
  const required = requiredOf(schema);
  const isListSound = required.length > 0 ? new Set(required).size === required.length : !("required" in schema);
  return schema.type === "object" && "properties" in schema && isListSound && !COMBINATORS.some((key) => key in schema);
}

export function branchesOf(schema: JsonObject, combinator: string): JsonObject[] {
  const branches = schema[combinator];
  return Array.isArray(branches) ? branches.filter(isObject) : [];
}

export function requiredOf(schema: JsonObject): string[] {
  return Array.isArray(schema.required) ? schema.required : [];
}
