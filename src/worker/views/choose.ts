import { clip, suggest } from "../../core/util/text";

export interface Candidate {
  id?: string;
  title: string;
  /** Another name that it answers to. */
  alias?: string;
}

/** The one candidate with that id or title, or an error that lists the choices. */
export function choose<T extends Candidate>(noun: string, wanted: string, candidates: T[]): T {
  const loosely = (name: string | undefined): boolean => name?.toLowerCase() === wanted.toLowerCase();
  const rules: ((candidate: T) => boolean)[] = [
    ({ id }) => id === wanted,
    ({ title }) => title === wanted,
    ({ title, alias }) => loosely(title) || loosely(alias),
  ];
  const [match, ...others] = rules.map((rule) => candidates.filter(rule)).find((found) => found.length > 0) ?? [];
  if (!match) throw new Error(`There is no ${noun} "${wanted}". ${suggest(wanted, candidates.map(label))}`);
  if (others.length === 0) return match;
  throw new Error(
    `The ${noun} "${wanted}" is ambiguous. Choose by id: ${clip([match, ...others].map(label).join(", "), 4000)}.`,
  );
}

/** Gives an id to each candidate that has none and shares its title, so that every one can be chosen. */
export function numberNamesakes<T extends Candidate>(candidates: T[]): T[] {
  const totals = new Map<string, number>();
  const numbers = candidates.map(({ title }) => totals.set(title, (totals.get(title) ?? 0) + 1).get(title));
  return candidates.map((candidate, index) =>
    candidate.id || (candidate.title && totals.get(candidate.title) === 1)
      ? candidate
      : { ...candidate, id: `${candidate.title}#${numbers[index]}` },
  );
}

function label({ id, title }: Candidate): string {
  return id && title && id !== title ? `${title} (id ${id})` : title || (id ?? "");
}
