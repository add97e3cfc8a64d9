import { pairByLook, pairByReadings } from "./by-look";
import { pairByRecord } from "./by-record";
import { type Pair, type Sides, solePairOf, split } from "./sides";
import { hasPlaceAsKey, type Print } from "./sighting";

/** The row that an action has just run on, and so may have edited. */
export interface Touch {
  print: Print;
  /** The client knows it by its title alone. */
  goesByTitle: boolean;
}

/**
 * Tells which rows of two renders are the same. A row is paired only on evidence: the command has not rendered it
 * again, it has a key that means something, or it is the only one that looks so or acts on its record. Where these
 * disagree, it is not.
 */
export function pair(sides: Sides, touch?: Touch): Map<Print, Print> {
  const pairs = new Map<Print, Print>();
  const taken = new Set<Print>();
  const take = (found: Pair[]): void => {
    for (const [old, now] of found) {
      if (pairs.has(old) || taken.has(now)) continue;
      pairs.set(old, now);
      taken.add(now);
    }
  };
  const rest = ({ before, after }: Sides): Sides => ({
    before: before.filter((old) => !pairs.has(old)),
    after: after.filter((now) => !taken.has(now)),
  });

  const byProps = new Map(sides.before.map((old) => [old.props, old]));
  for (const now of sides.after) {
    const old = byProps.get(now.props);
    if (old) take([[old, now]]);
  }
  if (pairs.size === Math.min(sides.before.length, sides.after.length)) return pairs;

  const namesakes = split(sides, ({ title }) => title);
  const { sure, lookalikes } = pairByLook(namesakes);
  const hasKeys = keysHold(sides, sure);
  const keyed = hasKeys ? namesakes.filter((group) => goesByKey(group, touch)) : [];
  const keyedTitles = new Set(keyed.map(({ before }) => before[0]?.title));
  const disputed = new Set(sure.filter(([old, now]) => old.key !== now.key).flat());
  const isUndisputed = (found: Pair): boolean => !found.some((print) => disputed.has(print));

  take(keyed.flatMap(pairByKey).filter(isUndisputed));
  take(sure.filter(([{ title }]) => !keyedTitles.has(title)));
  for (const group of lookalikes.filter(({ before }) => !keyedTitles.has(before[0]?.title))) {
    // An action may have moved or replaced a twin without a trace.
    take(pairByRecord(group, touch?.print) ?? pairByReadings(group, sure, !touch));
  }
  if (hasKeys)
    take(
      pairByKey(rest(sides)).filter(
        (found) => isUndisputed(found) && !found.some(hasPlaceAsKey) && found[0].title !== found[1].title,
      ),
    );

  const group = touch && namesakes.find(({ before }) => before.includes(touch.print));
  if (group && !keyed.includes(group))
    take(solePairOf(rest(group)).filter(([old, now]) => old === touch.print && isEdit(touch, now, group)));
  return pairs;
}

/** They do not if they have passed from row to row, or if most rows that are surely the same have new ones. */
function keysHold({ before, after }: Sides, sure: Pair[]): boolean {
  const changed = sure.filter(([old, now]) => old.key && now.key && old.key !== now.key);
  if (changed.length === 0) return true;
  const titlesByKey = (prints: Print[]): Map<unknown, string> =>
    new Map(prints.flatMap(({ key, title }) => (key ? [[key, title]] : [])));
  const [earlier, later] = [titlesByKey(before), titlesByKey(after)];
  const isHandedOn = changed.some(
    ([{ key, title }, now]) => (later.get(key) ?? title) !== title || (earlier.get(now.key) ?? title) !== title,
  );
  const kept = sure.filter(([old, now]) => old.key && old.key === now.key);
  const renewed = changed.filter(([old, now]) => !later.has(old.key) && !earlier.has(now.key));
  return !isHandedOn && renewed.length <= Math.max(1, kept.length);
}

function goesByKey({ before, after }: Sides, touch?: Touch): boolean {
  const all = [...before, ...after];
  if (all.some(({ key }) => !key) || all.every(hasPlaceAsKey)) return false;
  // Keys that count the rows of a longer list look like this once an action has removed its row.
  const remains = ({ key }: Print): boolean => after.some((now) => now.key === key);
  return !(touch && before.includes(touch.print) && remains(touch.print) && !before.every(remains));
}

function pairByKey(sides: Sides): Pair[] {
  return split(sides, ({ key }) => key).flatMap(solePairOf);
}

/** A row with namesakes must have kept something that none of them has. */
function isEdit({ print, goesByTitle }: Touch, now: Print, group: Sides): boolean {
  if (goesByTitle && solePairOf(group).length > 0) return true;
  const others = group.before.filter((other) => other !== print);
  return [...print.traits].some(
    ([name, { steady }]) =>
      steady === now.traits.get(name)?.steady &&
      others.length > 0 &&
      others.every(({ traits }) => traits.has(name) && traits.get(name)?.steady !== steady),
  );
}
