import { isObject } from "../../../core/util/json";
import { variablesOf } from "./closure";
import { hasTurnedOver, type Pair, type Sides, solePairOf, split } from "./sides";
import { isReading, mayBePlace, type Print, showsReading } from "./sighting";

/** What a row's handler holds on to, by path, such as `process.id`. No client ever sees it. */
type Fields = Map<string, string | number>;

/** An object with more members is a module or a table, and not one row's record. */
const MAX_MEMBERS = 100;
/** Rising numbers below this may count the rows of a longer list. */
const MAX_INDEX = 100;
const known = new WeakMap<object, Fields>();

/** A field that differs in every row, with the rows whose values it has kept. */
interface Witness {
  isNumber: boolean;
  /** It is a reading, or rows have both come and gone. */
  isUnsure: boolean;
  successors: Map<Print, Print>;
  found: Set<Print>;
}

/**
 * Tells rows that look alike apart by the records that their handlers act on. Gives nothing if those do not differ.
 * An action has just run on `touched`.
 */
export function pairByRecord(group: Sides, touched?: Print): Pair[] | undefined {
  // A field that counts rows looks like this once an action has removed its row.
  const countsRows = ({ successors }: Witness): boolean =>
    touched !== undefined && successors.has(touched) && group.after.length < group.before.length;
  const witnesses = witnessesOf(group).filter((witness) => !countsRows(witness));
  if (witnesses.length === 0) return undefined;
  const holds = ([old, now]: Pair): boolean => {
    const others = witnesses.filter(({ successors }) => successors.get(old) !== now);
    const isVouchedFor = witnesses.some((witness) => !witness.isUnsure && !others.includes(witness));
    // A number may be behind a reading that the row shows, as long as it does not point to another row.
    const hasTicked = ({ isNumber, successors, found }: Witness): boolean =>
      isNumber && showsReading(old) && !successors.has(old) && !found.has(now);
    return others.length === 0 || (isVouchedFor && others.every(hasTicked));
  };
  return witnesses.flatMap(({ successors }) => [...successors]).filter(holds);
}

/** The fields that may name a row and have changed in it. One that has changed in most of the `controls` too ticks. */
export function changedNamesOf(row: Pair, controls: Pair[]): string[] {
  const [old, now] = row;
  if (old.handler === now.handler) return [];
  return [...fieldsOf(old).keys()].filter((path) => {
    const valueOf = (print: Print): unknown => fieldsOf(print).get(path);
    const differs = ([before, after]: Pair): boolean => valueOf(before) !== valueOf(after);
    if (!differs(row)) return false;
    const others = controls.filter((control) => control.every((print) => valueOf(print) !== undefined));
    const rows = [row, ...others];
    const sides = { before: rows.map(([before]) => before), after: rows.map(([, after]) => after) };
    return tellsApart(sides, valueOf) && others.filter(differs).length <= others.length / 2;
  });
}

function witnessesOf(group: Sides): Witness[] {
  const [first] = group.before;
  if (!first || [...group.before, ...group.after].some(({ handler }) => !handler)) return [];
  return [...fieldsOf(first)].flatMap(([path, sample]) => {
    const valueOf = (print: Print): unknown => fieldsOf(print).get(path);
    if (!tellsApart(group, valueOf)) return [];
    const successors = new Map(split(group, valueOf).flatMap(solePairOf));
    const isUnsure = hasTurnedOver(group, valueOf);
    return { isNumber: typeof sample === "number", isUnsure, successors, found: new Set(successors.values()) };
  });
}

function tellsApart({ before, after }: Sides, valueOf: (print: Print) => unknown): boolean {
  const differs = (prints: Print[]): boolean =>
    prints.every((print) => valueOf(print) !== undefined) && new Set(prints.map(valueOf)).size === prints.length;
  const isPlace = (print: Print): boolean => mayBePlace(String(valueOf(print)), print.place);
  const rises = (prints: Print[]): boolean =>
    prints
      .toSorted((a, b) => a.place - b.place)
      .map((print) => Number(valueOf(print)))
      .every((value, index, values) => value < MAX_INDEX && value > (values[index - 1] ?? -1));
  return [before, after].every(differs) && ![before, after].every(rises) && ![...before, ...after].every(isPlace);
}

function fieldsOf({ handler = {} }: Print): Fields {
  const fields = known.get(handler) ?? new Map(fieldsIn(variablesOf(handler), "", 3));
  known.set(handler, fields);
  return fields;
}

/** Only texts and whole numbers name something. No getter is run. */
function fieldsIn(value: unknown, path: string, depth: number): [string, string | number][] {
  if (typeof value === "string") return isReading(value) ? [] : [[path, value]];
  if (typeof value === "number") return Number.isInteger(value) ? [[path, value]] : [];
  const names = depth > 0 && isObject(value) && !ArrayBuffer.isView(value) ? Object.keys(value) : [];
  if (names.length > MAX_MEMBERS) return [];
  return names.flatMap((name) =>
    fieldsIn(Object.getOwnPropertyDescriptor(value, name)?.value, `${path}.${name}`, depth - 1),
  );
}
