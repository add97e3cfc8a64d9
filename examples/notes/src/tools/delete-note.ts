import { Action, showHUD, type Tool } from "@raycast/api";
import { deleteNote, hasNote } from "../notes";

type Input = {
  /** The note's exact title. */
  title: string;
  /** Why it should go. */
  reason?: string;
};

export const confirmation: Tool.Confirmation<Input> = async ({ title, reason }) => {
  if (!(await hasNote(title))) throw new Error(`No note has the title "${title}".`);
  const info = [
    { name: "Title", value: title },
    { name: "Reason", value: reason },
  ];
  return { message: "Delete this note?", style: Action.Style.Destructive, info };
};

export default async function tool({ title }: Input): Promise<void> {
  await deleteNote(title);
  await showHUD(`Deleted ${title}`);
}
