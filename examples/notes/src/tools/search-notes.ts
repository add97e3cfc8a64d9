import { getPreferenceValues } from "@raycast/api";
import { type Note, readNotes } from "../notes";

type Input = {
  /** Text to look for. Without it, all notes are returned. */
  query?: string;
};

export default async function tool({ query = "" }: Input): Promise<Note[]> {
  const { limit } = getPreferenceValues<{ limit: string }>();
  const matches = (note: Note): boolean => `${note.title} ${note.body}`.toLowerCase().includes(query.toLowerCase());
  return (await readNotes()).filter(matches).slice(0, Number(limit));
}
