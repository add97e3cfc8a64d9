import { isOfPanel, type Print, type Trait } from "./sighting";

export interface Sides {
  before: Print[];
  after: Print[];
}

export type Pair = [before: Print, after: Print];

/** What the looks of the rows prove. `sure` pairs are each the only ones of their kind, whatever their readings. */
export function pairByLook(sides: Sides, keepsTwins: boolean): { sure: Pair[]; others: Pair[] } {
  const strict = kinOf(sides, []);
  const restless = restlessTraitsOf(sides, strict);
  const groups = restless.length > 0 ? kinOf(sides, restless) : strict;
  const sure = groups.flatMap(solePairOf);
  const crowded = groups.filter((group) => solePairOf(group).length === 0);
  return { sure, others: crowded.flatMap((group) => pairByReadings(group, sure, keepsTwins)) };
}

/** The groups that have members on both sides. */
export function split({ before, after }: Sides, keyOf: (print: Print) => string | undefined): Sides[] {
  const groups = new Map<string | undefined, Sides>();
  for (const print of before) {
    const key = keyOf(print);
    const group = groups.get(key) ?? { before: [], after: [] };
    groups.set(key, group);
    group.before.push(print);
  }
  for (const print of after) groups.get(keyOf(print))?.after.push(print);
  groups.delete(undefined);
  return [...groups.values()].filter((group) => group.after.length > 0);
}

export function solePairOf({ before: [old, ...older], after: [now, ...others] }: Sides): Pair[] {
  return old && now && older.length + others.length === 0 ? [[old, now]] : [];
}

/** The groups that agree in title and in all that is steady. */
function kinOf(sides: Sides, ignored: string[]): Sides[] {
  const narrow = (group: Sides, counts: (trait: string) => boolean): Sides[] =>
    splitBy(group, "steady", (trait) => !ignored.includes(trait) && counts(trait));
  return split(sides, ({ title }) => title)
    .flatMap((namesakes) => {
      // A row without namesakes may gain or lose a subtitle or accessories, as when a list shows its details.
      const isAlone = solePairOf(namesakes).length > 0;
      return narrow(namesakes, (trait) => !isOfPanel(trait) && (!isAlone || allHave(namesakes, trait)));
    })
    .flatMap((group) => narrow(group, (trait) => isOfPanel(trait) && allHave(group, trait)));
}

/** Those that have changed in every row at once, such as a counter. */
function restlessTraitsOf(sides: Sides, kin: Sides[]): string[] {
  const matched = new Set(kin.flatMap(({ before }) => before));
  const changed = split(sides, ({ title }) => title).flatMap(({ before }) => before.filter((old) => !matched.has(old)));
  const unchanged = new Set(traitsIn({ before: [...matched], after: [] }));
  const hasMovedOn = (trait: string): boolean =>
    kinOf(sides, [trait])
      .flatMap(solePairOf)
      .filter(([old]) => !matched.has(old)).length > 1;
  return [...(changed[0]?.traits.keys() ?? [])].filter(
    (trait) => (trait.startsWith("accessory") || isOfPanel(trait)) && !unchanged.has(trait) && hasMovedOn(trait),
  );
}

/** Readings and icons tell namesakes apart only while they stand still. */
function pairByReadings(group: Sides, sure: Pair[], keepsTwins: boolean): Pair[] {
  const hasTicked = (trait: string): boolean => {
    const exact = ({ traits }: Print): string | undefined => traits.get(trait)?.exact;
    const [before, after] = [new Set(group.before.map(exact)), new Set(group.after.map(exact))];
    if ([...before].some((value) => !after.has(value)) && [...after].some((value) => !before.has(value))) return true;
    const having = sure.filter((pair) => pair.every(exact));
    return having.length > 0 && having.every(([old, now]) => exact(old) !== exact(now));
  };
  const known = traitsIn(group).filter((trait) => !isOfPanel(trait) || allHave(group, trait));
  const ticked = known.filter(hasTicked);
  return splitBy(group, "exact", (trait) => known.includes(trait) && !ticked.includes(trait)).flatMap((twins) =>
    keepsTwins && ticked.length === 0 && twins.before.length > 1 ? pairInPlace(twins) : solePairOf(twins),
  );
}

/** Where twins all stand as they did, another look would show the client nothing new. */
function pairInPlace(twins: Sides): Pair[] {
  const pairs = split(twins, ({ place }) => String(place)).flatMap(solePairOf);
  return pairs.length === twins.before.length && pairs.length === twins.after.length ? pairs : [];
}

function splitBy(group: Sides, part: keyof Trait, counts: (trait: string) => boolean): Sides[] {
  const names = traitsIn(group).filter(counts);
  return split(group, ({ traits }) => names.map((name) => traits.get(name)?.[part]).join("\0"));
}

function traitsIn({ before, after }: Sides): string[] {
  return [...new Set([...before, ...after].flatMap(({ traits }) => [...traits.keys()]))];
}

function allHave({ before, after }: Sides, trait: string): boolean {
  return [before, after].every((prints) => prints.every(({ traits }) => traits.has(trait)));
}
