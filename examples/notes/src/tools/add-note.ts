import { showToast, Toast } from "@raycast/api";
import { addNote, type Note } from "../notes";

type Input = {
  /** A short, unique title. */
  title: string;
  /** The text, in Markdown. */
  body?: string;
  /** How the note is filed. */
  filing?: {
    /** The color of its paper. */
    color?: "yellow" | "blue" | "green";
    /** Words to find it by. */
    tags?: string[];
  };
};

export default async function tool({ title, body, filing }: Input): Promise<Note> {
  const toast = await showToast({ style: Toast.Style.Animated, title: "Saving" });
  const note = await addNote({ title, body, ...filing });
  toast.style = Toast.Style.Success;
  toast.title = "Saved";
  return note;
}
