import * as z from "zod/mini";
import { joinPresent, oneLine } from "../util/text";

export const subjectSchema = z.object({
  clientId: z.string(),
  /** The client's name. */
  client: z.string(),
  extension: z.string(),
  tool: z.string(),
  /** Without it, a call of the tool or the opening of the command, and none of its actions. */
  action: z.optional(z.string()),
});

/** One client's use of one tool or action: all that an answer can be remembered for. */
export type Subject = z.infer<typeof subjectSchema>;

/** In one line, without the client. */
export function describeSubject({ extension, tool, action }: Subject): string {
  return oneLine(joinPresent([`${extension}/${tool}`, action !== undefined && `"${action}"`], " "));
}
