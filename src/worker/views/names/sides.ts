import type { Print } from "./sighting";

/** Some rows of one render, and those of the next that they may have become. */
export interface Sides {
  before: Print[];
  after: Print[];
}

export type Pair = [before: Print, after: Print];

/** The groups that have members on both sides. */
export function split({ before, after }: Sides, keyOf: (print: Print) => unknown): Sides[] {
  const groups = new Map<unknown, Sides>();
  for (const print of before) {
    const key = keyOf(print);
    const group = groups.get(key);
    if (group) group.before.push(print);
    else groups.set(key, { before: [print], after: [] });
  }
  for (const print of after) groups.get(keyOf(print))?.after.push(print);
  groups.delete(undefined);
  return [...groups.values()].filter((group) => group.after.length > 0);
}

export function solePairOf({ before, after }: Sides): Pair[] {
  return before[0] && after[0] && before.length + after.length === 2 ? [[before[0], after[0]]] : [];
}

/** Whether one value has gone and another has come. */
export function hasTurnedOver(sides: Sides, valueOf: (print: Print) => unknown): boolean {
  const [before, after] = [new Set(sides.before.map(valueOf)), new Set(sides.after.map(valueOf))];
  return [...before].some((value) => !after.has(value)) && [...after].some((value) => !before.has(value));
}
