import { type Approval, describeDuration, listApprovals, removeApprovals } from "../core/approvals/answers";
import { describeSubject } from "../core/approvals/subject";
import { oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { UsageError } from "./flags";
import { paint, print, printJson } from "./output";

export interface ApprovalFlags extends JsonFlag {
  client?: string;
  all?: boolean;
}

const SHORT_ID = 8;

export function list({ paths }: Context, { json, client }: ApprovalFlags): void {
  const approvals = listApprovals(paths).filter((approval) => isOf(client, approval));
  if (json) return printJson({ approvals });
  if (approvals.length === 0) return print("No answers are remembered.");
  for (const approval of approvals) print(`${paint("dim", approval.id.slice(0, SHORT_ID))} ${describe(approval)}`);
  print("\n`raybridge approvals remove` withdraws them: by id, by EXTENSION[/TOOL], with --client NAME or --all.");
}

/** A name is an id from the list, an extension, or `extension/tool`. */
export function remove({ paths }: Context, names: string[], { json, client, all }: ApprovalFlags): void {
  if (names.length === 0 && client === undefined && !all)
    throw new UsageError("Say which answers to withdraw: by id, by EXTENSION[/TOOL], with --client NAME or --all.");
  const candidates = listApprovals(paths).filter((approval) => isOf(client, approval));
  const unknown = names.find((name) => !candidates.some((approval) => isNamed(name, approval)));
  if (unknown !== undefined)
    throw new Error(`No remembered answer matches "${unknown}", so none was withdrawn. See \`raybridge approvals\`.`);

  const removed = removeApprovals(
    paths,
    (approval) => isOf(client, approval) && (names.length === 0 || names.some((name) => isNamed(name, approval))),
  );
  if (json) return printJson({ removed });
  if (removed.length === 0) print("There was no answer to withdraw.");
  for (const approval of removed) print(`Withdrawn: ${describe(approval)}`);
}

function isOf(name: string | undefined, { client }: Approval): boolean {
  return name === undefined || name.toLowerCase() === client.toLowerCase();
}

function isNamed(name: string, { id, extension, tool }: Approval): boolean {
  return [id, id.slice(0, SHORT_ID), extension, `${extension}/${tool}`].includes(name);
}

function describe(approval: Approval): string {
  return `${oneLine(approval.client)} may use ${describeSubject(approval)} ${describeDuration(approval)}`;
}
