// What Gemini CLI needs and no other client may get. `program` is the name that a client gives itself.
import { isObject, type JsonObject, tryParseJson } from "../../core/util/json";
import { clip, joinPresent } from "../../core/util/text";

/** Gemini adds this field to every tool's schema, to order its own calls, and then sends it along. */
const SCHEDULING_FIELD = "wait_for_previous";
/** So that the copy cannot take a result over a client's limit. */
const MAX_COPY_LENGTH = 100_000;

/** A call's arguments without those that the client meant for itself. */
export function toolArguments(program: string | undefined, args: JsonObject = {}): JsonObject {
  if (!isGemini(program)) return args;
  return Object.fromEntries(Object.entries(args).filter(([name]) => name !== SCHEDULING_FIELD));
}

/**
 * Gemini makes `structuredContent` of a text that is JSON, and then fails the call unless that is an object. Given one,
 * it shows the text. Other clients would show it instead of the notes and images.
 */
export function structureFor(program: string | undefined, text: string): { structuredContent?: { text: string } } {
  const json = isGemini(program) ? tryParseJson(text) : undefined;
  return json === undefined || isObject(json) ? {} : { structuredContent: { text: clip(text, MAX_COPY_LENGTH) } };
}

/** Gemini refuses every tool if one enum holds a number or "". Such choices move to the description. */
export function withPlainEnums<T>(schema: T): T;
export function withPlainEnums(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(withPlainEnums);
  if (!isObject(schema)) return schema;
  const { enum: choices, ...rest } = schema;
  if (!Array.isArray(choices) || choices.every((choice) => typeof choice === "string" && choice !== ""))
    return Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, withPlainEnums(value)]));
  const listed = `One of: ${choices.map((choice) => JSON.stringify(choice)).join(", ")}.`;
  const own = typeof rest.description === "string" && rest.description;
  return { ...withPlainEnums(rest), description: joinPresent([own, listed], "\n") };
}

export function isGemini(program = ""): boolean {
  return program.startsWith("gemini-cli");
}
