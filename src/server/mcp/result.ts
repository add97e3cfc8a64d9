import type { Outcome } from "../../core/messages/job";
import { isObject, tryParseJson } from "../../core/util/json";
import { clip } from "../../core/util/text";
import { wellFormed } from "../../core/util/unicode";

export type ToolResult = {
  content: ({ type: "text"; text: string } | { type: "image"; data: string; mimeType: string })[];
  structuredContent?: { text: string };
  isError?: true;
};

/** So that the copy cannot take a result over a client's limit. */
const MAX_COPY_LENGTH = 100_000;

/** An outcome as MCP has it. `program` is the name that the client gives itself. */
export function resultOf({ text, isError, notes, images = [] }: Outcome, program: string | undefined): ToolResult {
  const [first = "", ...others] = wellFormed([text, ...notes]);
  return {
    content: [
      ...[first, ...others].map((part) => ({ type: "text" as const, text: part })),
      ...images.map((image) => ({ type: "image" as const, ...image })),
    ],
    ...(needsStructure(program, first) && { structuredContent: { text: clip(first, MAX_COPY_LENGTH) } }),
    ...(isError && { isError }),
  };
}

/**
 * Gemini CLI makes `structuredContent` of a text that is JSON, and then fails the call unless that is an object. Given
 * one, it shows the text. Other clients must not get it, since they would show it instead of the notes and images.
 */
function needsStructure(program: string | undefined, text: string): boolean {
  const json = program?.startsWith("gemini-cli") ? tryParseJson(text) : undefined;
  return json !== undefined && !isObject(json);
}
