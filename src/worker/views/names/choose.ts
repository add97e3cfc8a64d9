import { clip, suggest } from "../../../core/util/text";

export interface Candidate {
  id?: string;
  title: string;
  /** Another name that it answers to. */
  alias?: string;
}

/** The one candidate with that id or title, or an error that lists the choices. */
export function choose<T extends Candidate>(noun: string, wanted: string, candidates: T[]): T {
  const [match, ...others] = matchesOf(wanted, candidates);
  if (!match) throw new Error(`There is no ${noun} "${wanted}". ${suggest(wanted, candidates.map(label))}`);
  if (others.length === 0) return match;
  throw new Error(
    `The ${noun} "${wanted}" is ambiguous. Choose by id: ${clip([match, ...others].map(label).join(", "), 4000)}.`,
  );
}

/** The candidates that answer to a name, by the strictest rule that finds any. */
export function matchesOf<T extends Candidate>(wanted: string, candidates: T[]): T[] {
  const plain = plainly(wanted);
  const rules: ((candidate: T) => boolean)[] = [
    ({ id }) => id === wanted,
    ({ title }) => title === wanted,
    ({ title, alias }) => plainly(title) === plain || (alias !== undefined && plainly(alias) === plain),
  ];
  for (const rule of rules) {
    const found = candidates.filter(rule);
    if (found.length > 0) return found;
  }
  return [];
}

/** Gives an id to each candidate that its own id or title does not single out, so that every one can be chosen. */
export function numberNamesakes<T extends Candidate>(candidates: T[]): T[] {
  const tally = (counts: Map<string, number>, name: string): number =>
    counts.set(name, (counts.get(name) ?? 0) + 1).get(name) ?? 0;
  const [titles, ids] = [new Map<string, number>(), new Map<string, number>()];
  const numbers = candidates.map(({ title }) => tally(titles, title));
  return candidates.map((candidate, index) => {
    const { id, title } = candidate;
    if (id) return tally(ids, id) === 1 ? candidate : { ...candidate, id: `${id}#${ids.get(id)}` };
    return title && titles.get(title) === 1 ? candidate : { ...candidate, id: `${title}#${numbers[index]}` };
  });
}

/** Without what a reader cannot see or would not type: letter case, the kind of space, and a closing ellipsis. */
function plainly(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .trim()
    .replace(/(?<=\S) ?\.{3}$/, "");
}

function label({ id, title }: Candidate): string {
  return id && title && id !== title ? `${title} (id ${id})` : title || (id ?? "");
}
