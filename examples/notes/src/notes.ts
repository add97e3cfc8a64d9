import { getPreferenceValues, LocalStorage } from "@raycast/api";

export interface Note {
  title: string;
  body: string;
  color: string;
  tags: string[];
  due?: string;
}

export const COLORS = ["yellow", "blue", "green"];

const PREFIX = "note:";
const { signature } = getPreferenceValues<{ signature?: string }>();

export async function readNotes(): Promise<Note[]> {
  const items = Object.entries(await LocalStorage.allItems<Record<string, string>>());
  const notes: Note[] = items.filter(([key]) => key.startsWith(PREFIX)).map(([, json]) => JSON.parse(json));
  return notes.sort((a, b) => a.title.localeCompare(b.title));
}

export async function addNote({ title, body, color, tags, due }: Partial<Note> & { title: string }): Promise<Note> {
  const note = {
    title,
    body: [body, signature].filter(Boolean).join("\n"),
    color: color || "yellow",
    tags: tags ?? [],
    due,
  };
  await LocalStorage.setItem(PREFIX + title, JSON.stringify(note));
  return note;
}

export async function hasNote(title: string): Promise<boolean> {
  return (await LocalStorage.getItem(PREFIX + title)) !== undefined;
}

export function deleteNote(title: string): Promise<void> {
  return LocalStorage.removeItem(PREFIX + title);
}
