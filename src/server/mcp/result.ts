import type { Outcome } from "../../core/messages/job";
import { wellFormed } from "../../core/util/unicode";
import { structureFor } from "./gemini";

export type ToolResult = {
  content: ({ type: "text"; text: string } | { type: "image"; data: string; mimeType: string })[];
  structuredContent?: { text: string };
  isError?: true;
};

/** An outcome as MCP has it. `program` is the name that the client gives itself. */
export function resultOf({ text, isError, notes, images = [] }: Outcome, program: string | undefined): ToolResult {
  const [first = "", ...others] = wellFormed([text, ...notes]);
  return {
    content: [
      ...[first, ...others].map((part) => ({ type: "text" as const, text: part })),
      ...images.map((image) => ({ type: "image" as const, ...image })),
    ],
    ...structureFor(program, first),
    ...(isError && { isError }),
  };
}
