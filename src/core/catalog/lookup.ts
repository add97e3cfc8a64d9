import { fold, match, type Named } from "../settings/spelling";
import { wordsOf } from "../util/names";
import { clip, suggest } from "../util/text";
import type { Entry, Extension } from "./extension";

const MAX_SUGGESTIONS = 3;

export function findExtension(extensions: Extension[], name: string): Extension {
  const extension = extensions.find((candidate) => candidate.name === name);
  if (extension) return extension;
  throw new Error(`Unknown extension "${name}". ${suggestAmong(name, extensions)}`);
}

export function findEntry(extension: Extension, id: string): Entry {
  const entry = extension.entries.find((candidate) => candidate.id === id);
  if (entry) return entry;
  const choices = extension.entries.map(({ id, title }) => ({ name: id, title }));
  throw new Error(`Unknown tool "${id}" in ${extension.name}. ${suggestAmong(id, choices)}`);
}

/** A title, or a whole word of one, says more than a name that merely looks alike: "Vercel" is no slip of "parcel". */
function suggestAmong(typed: string, choices: Named[]): string {
  const namesOf = (some: Named[]): string[] => some.map(({ name }) => name);
  const { found, isGuess } = match(typed, choices);
  const withWord = choices.filter(({ name, title }) => wordsOf(`${name} ${title}`).includes(fold(typed)));
  const likely = namesOf(isGuess && withWord.length > 0 ? withWord : found);
  if (likely.length === 0 || likely.length > MAX_SUGGESTIONS) return suggest(typed, namesOf(choices));
  return `Did you mean "${likely.join('" or "')}"? Choose from: ${clip(namesOf(choices).join(", "), 4000)}.`;
}
