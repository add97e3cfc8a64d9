import { removeApprovals } from "../../core/approvals/answers";
import { allowNextTry, type WaitingQuestion } from "../../core/approvals/questions";
import { setEntryExposed, setLevel } from "../../core/catalog/changes";
import { findEntry, findExtension } from "../../core/catalog/lookup";
import type { HistoryEntry } from "../../core/history/entry";
import { oneLine } from "../../core/util/text";
import { editTools } from "../edit-tools";
import { paths } from "../server";

/** Gives what to tell the user. */
export function allowQuestion({ id, client }: WaitingQuestion): string {
  if (!allowNextTry(paths, id)) throw new Error("That question is no longer waiting.");
  return `Allowed once. Have ${oneLine(client)} try the same again within the hour.`;
}

/** For every client. A remembered yes would still answer for the user, so those go too. */
export function alwaysAsk({ extension, tool }: HistoryEntry): void {
  removeApprovals(paths, (answer) => answer.extension === extension && answer.tool === tool);
  editTools((installed) => setLevel("always", extension, findEntry(findExtension(installed, extension), tool).id));
}

export function turnOff({ extension: name, tool }: HistoryEntry): void {
  editTools((installed) => {
    const extension = findExtension(installed, name);
    return setEntryExposed(extension, findEntry(extension, tool), false);
  });
}
