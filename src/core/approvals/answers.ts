import * as z from "zod/mini";
import type { Paths } from "../settings/paths";
import { codeOf } from "../util/errors";
import { ClientFolder, idOf } from "./folder";
import { type Subject, subjectSchema } from "./subject";

const sessionSchema = z.object({
  id: z.string(),
  /** Of the bridge that serves it. */
  pid: z.number(),
  /** For a client whose protocol has no sessions. */
  endsAt: z.optional(z.number()),
});

const schema = z.extend(subjectSchema, {
  id: z.string(),
  at: z.number(),
  remember: z.enum(["session", "always"]),
  session: z.optional(sessionSchema),
});

/** A yes that is remembered. */
export type Approval = z.infer<typeof schema>;

/** Newest first. */
export function listApprovals(paths: Paths): Approval[] {
  return folderOf(paths).list();
}

/** Remembers a yes: for the session if one is given, else always. */
export function addApproval(paths: Paths, subject: Subject, session?: Approval["session"]): void {
  const { clientId, client, extension, tool, action } = subject;
  const id = idOf(subject, session?.id);
  const remember = session ? "session" : "always";
  folderOf(paths).put({ id, at: Date.now(), clientId, client, extension, tool, action, remember, session });
}

export function findApproval(paths: Paths, subject: Subject, sessionId?: string): Approval | undefined {
  const folder = folderOf(paths);
  return folder.get(idOf(subject, undefined)) ?? folder.get(idOf(subject, sessionId));
}

/** Withdraws the answers that match, and gives them. */
export function removeApprovals(paths: Paths, matches: (approval: Approval) => boolean): Approval[] {
  const folder = folderOf(paths);
  const removed = folder.list().filter(matches);
  removed.forEach(({ id }) => folder.remove(id));
  return removed;
}

export function describeDuration({ remember }: Approval): string {
  return remember === "always" ? "always" : "for the session";
}

function folderOf(paths: Paths): ClientFolder<Approval> {
  return new ClientFolder(paths, paths.approvals, schema, ({ remember, session }) =>
    session ? Date.now() < (session.endsAt ?? Infinity) && isRunning(session.pid) : remember === "always",
  );
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
