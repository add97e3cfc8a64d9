import * as z from "zod/mini";
import { joinPresent } from "../util/text";

const action = z.object({ action: z.string(), item: z.optional(z.string()) });

const effect = z.object({
  kind: z.string(),
  /** Such as "Send POST https://api.example.com/issues". */
  text: z.string(),
  isChange: z.boolean(),
  /** How often, if more than once. */
  times: z.optional(z.number()),
  /** Such as "status 500". */
  failure: z.optional(z.string()),
});

const question = z.object({
  text: z.string(),
  /** The action that it was about. */
  action: z.optional(z.string()),
  /** "remembered" and "next-try" are a yes that was given earlier, so nobody was asked. */
  answer: z.enum(["once", "session", "always", "no", "none", "remembered", "next-try"]),
});

export const entrySchema = z.object({
  id: z.string(),
  /** When it began. */
  at: z.number(),
  durationMs: z.number(),
  client: z.string(),
  clientId: z.string(),
  /** Both are "(unknown)" for a name that is not installed, which is the client's own text. */
  extension: z.string(),
  tool: z.string(),
  /** The tool or command that launched this one, as `extension/tool`. */
  launchedBy: z.optional(z.string()),
  input: z.optional(z.unknown()),
  actions: z.array(action),
  effects: z.array(effect),
  /** How many further effects there was no room for. Changes come first. */
  moreEffects: z.optional(z.number()),
  questions: z.array(question),
  /** An "unfinished" call is still running, or its bridge was killed. */
  outcome: z.enum(["ok", "failed", "refused", "cancelled", "declined", "unanswered", "unfinished"]),
});

/** One call. It holds no result, and all of its text is outside text. */
export type HistoryEntry = z.infer<typeof entrySchema>;
export type RecordedAction = z.infer<typeof action>;
export type RecordedEffect = z.infer<typeof effect>;
export type RecordedQuestion = z.infer<typeof question>;

export const UNKNOWN = "(unknown)";

export const ANSWERS: Record<RecordedQuestion["answer"], string> = {
  once: "Allowed once",
  session: "Allowed for the session",
  always: "Allowed always",
  no: "Declined",
  none: "Not answered",
  remembered: "Allowed by a remembered answer",
  "next-try": "Allowed for this try",
};

export function describeAction({ action, item }: RecordedAction): string {
  return joinPresent([`"${action}"`, item && `on "${item}"`], " ");
}

export function describeEffect({ text, times, failure }: RecordedEffect): string {
  const remarks = joinPresent([times !== undefined && `${times} times`, failure && `failed: ${failure}`], ", ");
  return remarks ? `${text} (${remarks})` : text;
}
