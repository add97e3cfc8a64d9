import { type Entry, type Extension, isTool } from "../catalog/extension";
import { itemOf } from "./share";
import { wordsOf } from "../util/names";

export const READ_ONLY_CAVEAT =
  "This is a guess from names and confirmations, so review it: a tool can do anything, whatever it is called.";

const wordsIn = (text: string): Set<string> => new Set(text.split(/\s+/));

const READING = wordsIn("count describe find get inspect list lookup read retrieve search show view who whoami");

/** Leaves out "get-or-create" and "mark-read", and errs on the side of leaving out. */
const DOUBTFUL = wordsIn(`and or then add append apply approve archive assign cancel change clear clone close complete
  copy create delete disable download edit enable eval exec execute export generate import insert install kill launch
  mark merge move new open paste pause play publish purge put quit remove rename replace reply reset restart run save
  send set start stop submit sync toggle trash uninstall update upload upsert write`);

/** The tools that seem only to read, as a share. No command is among them, since a view's actions do anything. */
export function guessReadOnly(extensions: Extension[]): string[] {
  return extensions.flatMap((extension) =>
    extension.entries.filter((entry) => seemsToRead(extension, entry)).map((entry) => itemOf(extension, entry)),
  );
}

function seemsToRead(extension: Extension, entry: Entry): boolean {
  const words = wordsOf(entry.name);
  // The verb comes first, or after the extension's own name: in "star-list", "list" is what is starred.
  const verb = words.find((word) => READING.has(word) || !wordsOf(extension.name).includes(word)) ?? "";
  return isTool(entry) && !entry.confirms && READING.has(verb) && !words.some((word) => DOUBTFUL.has(word));
}
