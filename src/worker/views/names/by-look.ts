import { hasTurnedOver, type Pair, type Sides, solePairOf, split } from "./sides";
import { isOfPanel, type Print, type Trait } from "./sighting";

/** Sorts namesakes by their looks. `sure` pairs are each the only ones of their kind, whatever their readings. */
export function pairByLook(namesakes: Sides[]): { sure: Pair[]; lookalikes: Sides[] } {
  const strict = kinOf(namesakes, []);
  const restless = restlessTraitsOf(namesakes, strict);
  const groups = restless.length > 0 ? kinOf(namesakes, restless) : strict;
  return { sure: groups.flatMap(solePairOf), lookalikes: groups.filter((group) => solePairOf(group).length === 0) };
}

/** The groups that agree in all that is steady. */
function kinOf(namesakes: Sides[], ignored: string[]): Sides[] {
  const narrow = (group: Sides, counts: (trait: string) => boolean): Sides[] =>
    splitBy(group, "steady", (trait) => !ignored.includes(trait) && counts(trait));
  return namesakes.flatMap((group) => {
    const [alone] = solePairOf(group);
    if (alone) return agree(alone, ignored) ? group : [];
    return narrow(group, (trait) => !isOfPanel(trait)).flatMap((kin) =>
      narrow(kin, (trait) => isOfPanel(trait) && allHave(kin, trait)),
    );
  });
}

/** A row without namesakes may gain or lose a subtitle or accessories, as when a list shows its details. */
function agree([old, now]: Pair, ignored: string[]): boolean {
  if (old.props === now.props) return true;
  for (const [name, { steady }] of old.traits)
    if ((now.traits.get(name)?.steady ?? steady) !== steady && !ignored.includes(name)) return false;
  return true;
}

/** Those that have changed in every row at once, such as a counter. */
function restlessTraitsOf(namesakes: Sides[], kin: Sides[]): string[] {
  const matched = new Set(kin.flatMap(({ before }) => before));
  const changed = namesakes.flatMap(({ before }) => before.filter((old) => !matched.has(old)));
  if (changed.length < 2) return [];
  const unchanged = new Set(traitsIn({ before: [...matched], after: [] }));
  const hasMovedOn = (trait: string): boolean =>
    kinOf(namesakes, [trait])
      .flatMap(solePairOf)
      .filter(([old]) => !matched.has(old)).length > 1;
  return [...(changed[0]?.traits.keys() ?? [])].filter(
    (trait) => (/^(subtitle|accessory)/.test(trait) || isOfPanel(trait)) && !unchanged.has(trait) && hasMovedOn(trait),
  );
}

/** Readings and icons tell namesakes apart only while they stand still. */
export function pairByReadings(group: Sides, sure: Pair[], keepsTwins: boolean): Pair[] {
  const hasTicked = (trait: string): boolean => {
    const exact = ({ traits }: Print): string | undefined => traits.get(trait)?.exact;
    if (hasTurnedOver(group, exact)) return true;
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
  const pairs = split(twins, ({ place }) => place).flatMap(solePairOf);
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
