import { distance } from "fastest-levenshtein";

/** The declared name that an undeclared one was probably meant to be. `sent` are the names that came with it. */
export function nearMiss(given: string, declared: string[], sent: string[]): string | undefined {
  if (given.length > 100) return undefined;
  const words = wordsOf(given);
  const unsent = declared.filter((name) => !sent.includes(name));
  return (
    declared.find((name) => isMisspelling(words.join(""), wordsOf(name).join(""))) ??
    // `parentId` is no miss of an `id` that was sent too, but `dryRun` may contradict `dry`.
    declared.find((name) => wordsOf(name).length > 0 && wordsOf(name).every((word, at) => word === words[at])) ??
    unsent.find((name) => isShortFor(words, wordsOf(name)) || isShortFor(wordsOf(name), words))
  );
}

function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2").toLowerCase();
  return (spaced.match(/[\p{L}\d]+/gu) ?? []).map((word) => word.replace(/(?<=..)s$/, ""));
}

function isMisspelling(one: string, other: string): boolean {
  const edits = distance(one, other);
  const length = Math.max(one.length, other.length);
  const isSwap = edits === 2 && [...one].sort().join() === [...other].sort().join();
  return edits <= (length < 4 ? 0 : length < 8 ? 1 : 2) || (isSwap && length >= 4);
}

/** Such as `query` for `searchQuery`, or `desc` for `description`. */
function isShortFor(short: string[], long: string[]): boolean {
  const shortens = (part: string, word: string): boolean =>
    word === part || (word.startsWith(part) && (part.length > 2 || long.length === 1));
  return short.length > 0 && short.every((part) => long.some((word) => shortens(part, word)));
}
