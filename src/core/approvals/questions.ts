import { join } from "node:path";
import * as z from "zod/mini";
import type { Paths } from "../settings/paths";
import { ClientFolder } from "./folder";
import { subjectSchema } from "./subject";

const schema = z.extend(subjectSchema, {
  /** The same for the same client, tool or action, item, input and question, and for nothing else. */
  id: z.string(),
  at: z.number(),
  item: z.optional(z.string()),
  /** All that the dialog would have shown, in lines. */
  text: z.string(),
  /** Set once the user has allowed it for the next try. */
  allowedAt: z.optional(z.number()),
});

/** A question that nobody answered. */
export type WaitingQuestion = z.infer<typeof schema>;

const HOUR = 3_600_000;
/** How long a question waits for the user, and how long their yes then waits for the next try. */
export const WAITING_MS = { question: 24 * HOUR, yes: HOUR };
const MAX_QUESTIONS = 20;

/** Those that are still unanswered, newest first. */
export function listQuestions(paths: Paths): WaitingQuestion[] {
  return folderOf(paths)
    .list()
    .filter(({ allowedAt }) => allowedAt === undefined);
}

/** Lets that same thing go ahead once. False if the question waits no longer. */
export function allowNextTry(paths: Paths, id: string): boolean {
  const folder = folderOf(paths);
  const question = folder.get(id);
  if (question) folder.put({ ...question, allowedAt: Date.now() });
  return question !== undefined;
}

export function dismissQuestion(paths: Paths, id: string): void {
  folderOf(paths).remove(id);
}

export function addQuestion(paths: Paths, question: WaitingQuestion): void {
  folderOf(paths).put(question);
  for (const { id } of listQuestions(paths).slice(MAX_QUESTIONS)) dismissQuestion(paths, id);
}

/** Whether the user has allowed this try. It uses up their yes, or takes the place of the question that waited. */
export function takeNextTry(paths: Paths, id: string): boolean {
  const folder = folderOf(paths);
  const question = folder.get(id);
  return question !== undefined && folder.remove(id) && question.allowedAt !== undefined;
}

function folderOf(paths: Paths): ClientFolder<WaitingQuestion> {
  return new ClientFolder(paths, join(paths.state, "questions"), schema, ({ at, allowedAt }) =>
    allowedAt === undefined ? Date.now() - at < WAITING_MS.question : Date.now() - allowedAt < WAITING_MS.yes,
  );
}
