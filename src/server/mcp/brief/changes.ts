// What became of a view that the model has seen. Rows and fields that changed go under keys of their own, so that a
// few of them are never taken for the whole list.
import { unlessEmpty } from "../../../core/messages/full-picture";
import { isObject, type JsonObject } from "../../../core/util/json";
import { joinPresent } from "../../../core/util/text";
import { sizeOf } from "./data";

/** Anything shorter is repeated, which is plainer and costs no more. */
const WORTH_OMITTING = 80;

/** The brief picture `now`, without what is the same as in `before`. It names all that it leaves out. */
export function changesSince(before: JsonObject, now: JsonObject): JsonObject {
  if (before.view !== now.view || before.title !== now.title) return now;
  const same = Object.keys(now).filter(
    (key) => key !== "finished" && sizeOf(now[key]) > WORTH_OMITTING && isSame(before[key], now[key]),
  );
  const items = same.includes("sections") ? undefined : changedItems(before, now);
  const fields = same.includes("fields") ? undefined : changedParts(partsOf(before.fields), partsOf(now.fields));
  const omitted = [...same, items && "sections", fields && "fields"];
  const unchanged = [...same, items && "all other items, and their order", fields && "all other fields"];
  if (!omitted.some(Boolean)) return now;

  const changes = {
    ...Object.fromEntries(Object.entries(now).filter(([key]) => !omitted.includes(key))),
    ...items,
    changedFields: fields?.changed,
    removedFields: fields?.removed,
    unchanged: `As in the last result with this handle, and not repeated: ${joinPresent(unchanged, "; ")}. The handle alone gives the whole view.`,
  };
  return sizeOf(changes) < sizeOf(now) ? changes : now;
}

function changedItems(before: JsonObject, now: JsonObject): JsonObject | undefined {
  const [earlier, later] = [partsOf(before.sections), partsOf(now.sections)];
  const titles = (sections: JsonObject[]): unknown[] => sections.map(({ title }) => title);
  // A row is worded against the shared actions, and named without its section.
  if (!isSame(before.itemActions, now.itemActions) || !isSame(titles(earlier), titles(later))) return undefined;
  const hasMoved = later.some(
    ({ items }, index) =>
      !partsOf(items).every((row) => partsOf(earlier[index]?.items).some((old) => nameOf(old) === nameOf(row))),
  );
  const rows = hasMoved ? undefined : changedParts(rowsOf(earlier), rowsOf(later));
  const heads = later.filter(({ subtitle }, index) => subtitle !== earlier[index]?.subtitle);
  return (
    rows && {
      changedSections: unlessEmpty(heads.map(({ title, subtitle = null }) => ({ title, subtitle }))),
      changedItems: rows.changed,
      removedItems: rows.removed,
    }
  );
}

/** Only if most are still there, in the same order, with none added. A changed one comes whole. */
function changedParts(
  before: JsonObject[],
  now: JsonObject[],
): { changed?: JsonObject[]; removed?: unknown[] } | undefined {
  const earlier = new Map(before.map((part) => [nameOf(part), part]));
  const later = new Set(now.map(nameOf));
  const names = [...earlier.keys()];
  const isPlain =
    earlier.size === before.length &&
    isSame(
      names.filter((name) => later.has(name)),
      now.map(nameOf),
    );
  if (!isPlain || now.length <= before.length / 2) return undefined;
  return {
    changed: unlessEmpty(now.filter((part) => !isSame(earlier.get(nameOf(part)), part))),
    removed: unlessEmpty(names.filter((name) => !later.has(name))),
  };
}

function nameOf({ id, title, text, type }: JsonObject): unknown {
  return id ?? title ?? text ?? type;
}

function rowsOf(sections: JsonObject[]): JsonObject[] {
  return sections.flatMap(({ items }) => partsOf(items));
}

function partsOf(list: unknown): JsonObject[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
