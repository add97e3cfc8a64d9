export interface Named {
  name: string;
  title: string;
}

/** What a typed name stands for. A guess is good enough to withhold something, and never to grant it. */
export interface Match<T> {
  found: T[];
  isGuess: boolean;
}

const YES = /^(true|yes|y|on|1|enabled?|active|allow(ed)?|exposed?|checked)$/;
const NO = /^(false|no|n|off|0|disabled?|inactive|block(ed)?|deny|denied|hide|hidden|never|unchecked)$/;

/** Without letter case, spaces and punctuation. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Whether at most one letter was added, dropped, mistyped or swapped with the next. Both texts are folded. */
export function isSlip(typed: string, meant: string): boolean {
  if (typed === meant) return true;
  if (meant.length < 4) return false;
  let at = 0;
  while (typed[at] === meant[at]) at++;
  const sameAfter = (a: number, b: number): boolean => typed.slice(at + a) === meant.slice(at + b);
  const isSwap = typed[at] === meant[at + 1] && typed[at + 1] === meant[at] && sameAfter(2, 2);
  return sameAfter(1, 0) || sameAfter(0, 1) || sameAfter(1, 1) || isSwap;
}

/** By name, by name in another style, by title, and last by a slip in either. */
export function match<T extends Named>(typed: string, choices: T[]): Match<T> {
  const exact = choices.filter(({ name }) => name === typed);
  const folded = exact.length === 0 && fold(typed);
  if (!folded) return { found: exact, isGuess: false };

  const byName = choices.filter(({ name }) => fold(name) === folded);
  const same = byName.length > 0 ? byName : choices.filter(({ title }) => fold(title) === folded);
  if (same.length > 0) return { found: same, isGuess: same.length > 1 };
  const near = choices.filter(({ name, title }) => isSlip(folded, fold(name)) || isSlip(folded, fold(title)));
  return { found: near, isGuess: true };
}

/** Like `match`. But what has the form of a name may be that of another extension, which is not installed now. */
export function matchExtension<T extends Named>(typed: string, installed: T[]): Match<T> {
  const { found, isGuess } = match(typed, installed);
  const mayBeAnother = hasNameForm(typed) && found.some(({ name }) => name !== typed);
  return { found, isGuess: isGuess || mayBeAnother };
}

/** As the Store has its extensions' names. */
export function hasNameForm(text: string): boolean {
  return /^[a-z\d-]+$/.test(text);
}

/** On or off, in any of the usual words. */
export function switchOf(value: unknown): boolean | undefined {
  const word = String(value).trim().toLowerCase();
  return YES.test(word) ? true : NO.test(word) ? false : undefined;
}
