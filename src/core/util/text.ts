import { closest, distance } from "fastest-levenshtein";

/** Outside text as one line that cannot steer a terminal or forge a log entry. */
export function oneLine(text: string): string {
  return printable(text).replace(/\s+/g, " ").trim();
}

/** Outside text without control characters, its line breaks and tabs kept. */
export function printable(text: string): string {
  return text.replace(/\r\n/g, "\n").replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Joins the parts that are present. */
export function joinPresent(parts: (string | false | undefined)[], separator: string): string {
  return parts.filter(Boolean).join(separator);
}

/** What to say after "unknown name": the likely typo, and the choices. */
export function suggest(name: string, choices: string[]): string {
  if (choices.length === 0) return "There are none to choose from.";

  const typed = clip(name, 100).toLowerCase();
  const nearest = closest(typed, choices);
  const isTypo = distance(typed, nearest.toLowerCase()) <= Math.max(2, typed.length / 3);
  return joinPresent([isTypo && `Did you mean "${nearest}"?`, `Choose from: ${clip(choices.join(", "), 4000)}.`], " ");
}

export function quoteForShell(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
