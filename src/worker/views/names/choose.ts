import { distance } from "fastest-levenshtein";
import { clip, suggest } from "../../../core/util/text";

export interface Candidate {
  id?: string;
  title: string;
  /** Another name that it answers to. */
  alias?: string;
}

/** What stands in a result for words that were left out. After only a few, an ellipsis is part of the title. */
const GAP = /\[redacted\]|\(inline (?:image|data)\)|(?<=.{39})…$/s;
/** An error lists this many choices. */
const MAX_LISTED = 40;

/** The one candidate with that id or title, or an error that lists the choices. */
export function choose<T extends Candidate>(
  noun: string,
  wanted: string,
  candidates: T[],
  offered = () => candidates,
): T {
  const [match, ...others] = matchesOf(wanted, candidates);
  if (!match) throw unknownName(noun, wanted, offered());
  if (others.length === 0) return match;
  throw new Error(
    `The ${noun} "${wanted}" is ambiguous. Choose by id: ${clip([match, ...others].map(label).join(", "), 4000)}.`,
  );
}

export function unknownName(noun: string, wanted: string, offered: Candidate[]): Error {
  const isLong = offered.length > MAX_LISTED;
  const listed = isLong ? nearestFirst(wanted, offered).slice(0, MAX_LISTED) : offered;
  const rest = isLong ? ` These are the nearest of ${offered.length}.` : "";
  return new Error(`There is no ${noun} "${wanted}". ${suggest(wanted, listed.map(label))}${rest}`);
}

/** The candidates that answer to a name, by the strictest rule that finds any. */
export function matchesOf<T extends Candidate>(wanted: string, candidates: T[]): T[] {
  const plain = plainly(wanted);
  const pieces = wanted.split(GAP);
  const rules: ((candidate: T) => boolean)[] = [
    ({ id }) => id === wanted,
    ({ title }) => title === wanted,
    ({ title, alias }) => plainly(title) === plain || (alias !== undefined && plainly(alias) === plain),
    ({ id = "", title }) => pieces.length > 1 && (fillsGaps(title, pieces) || fillsGaps(id, pieces)),
  ];
  for (const rule of rules) {
    const found = candidates.filter(rule);
    if (found.length > 0) return found;
  }
  return [];
}

/** Without what a reader cannot see or would not type: letter case, the kind of space, and a closing ellipsis. */
export function plainly(name: string): string {
  return Buffer.from(name)
    .toString()
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .trim()
    .replace(/(?<=\S) ?\.{3}$/, "");
}

/** Whether the name is these pieces with something between each two. */
function fillsGaps(name: string, [first = "", ...pieces]: string[]): boolean {
  const last = pieces.pop() ?? "";
  let position = first.length;
  for (const piece of pieces) {
    const start = name.indexOf(piece, position + 1);
    if (start < 0) return false;
    position = start + piece.length;
  }
  return name.startsWith(first) && name.endsWith(last) && position < name.length - last.length;
}

function nearestFirst(wanted: string, candidates: Candidate[]): Candidate[] {
  const typed = plainly(clip(wanted, 100));
  const farness = (name: string): number => (name.includes(typed) ? 0 : distance(typed, clip(name, 100)));
  return candidates
    .map((candidate) => ({ candidate, far: farness(plainly(candidate.title || (candidate.id ?? ""))) }))
    .sort((a, b) => a.far - b.far)
    .map(({ candidate }) => candidate);
}

function label({ id, title }: Candidate): string {
  return id && title && id !== title ? `${clip(title, 200)} (id ${id})` : clip(title, 200) || (id ?? "");
}
