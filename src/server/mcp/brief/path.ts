// A place in a result: items[3].title, items[*].title, items[*].{id,user.name} or ["an.odd key"].
import { isObject, tryParseJson } from "../../../core/util/json";
import { clip, suggest } from "../../../core/util/text";
import { opened } from "./data";

const STEP = /^[./]?(?:\[("(?:[^"\\]|\\.)*")\]|\[(-?\d+|\*|)\]|\{([^{}]*)\}|([^./[\]{}]+))/;

export function pathTo(parent: string, key: string | number): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  if (!/^[\p{L}\p{N}_@-]+$/u.test(key)) return `${parent}[${JSON.stringify(key)}]`;
  return parent ? `${parent}.${key}` : key;
}

/** Throws if nothing is there. Below a `*`, a row that lacks the rest of the path gives null. */
export function valueAt(root: unknown, path: string): unknown {
  return follow(root, path.trim().replace(/^\$(?=$|[.[])/, ""), "");
}

function follow(given: unknown, path: string, at: string): unknown {
  if (/^[./]?$/.test(path)) return given;
  const [step, quoted, index, fields, name] = STEP.exec(path) ?? [];
  if (!step)
    throw new Error(
      `The path is not valid at "${clip(path, 100)}". Write it like items[0].title or items[*].{id,title}.`,
    );
  const [value, rest] = [opened(given), path.slice(step.length)];

  if (fields !== undefined) {
    if (Array.isArray(value)) return follow(value, `[*]${path}`, at);
    const names = fields.split(",").map((field) => field.trim());
    const found = each(names, (field) => follow(value, field + rest, at));
    return Object.fromEntries(names.map((field, place) => [field, found[place]]));
  }
  if (!quoted && ["*", ""].includes(index ?? name ?? "") && typeof value === "object" && value !== null) {
    const entries = Object.entries(value);
    const found = each(entries, ([key, child]) =>
      follow(child, rest, pathTo(at, Array.isArray(value) ? Number(key) : key)),
    );
    return Array.isArray(value) ? found : Object.fromEntries(entries.map(([key], place) => [key, found[place]]));
  }
  const key = String(tryParseJson(quoted) ?? index ?? name);
  const row = Array.isArray(value) && /^-?\d+$/.test(key) ? value.at(Number(key)) : undefined;
  if (row !== undefined) return follow(row, rest, pathTo(at, Number(key)));
  if (isObject(value) && Object.hasOwn(value, key)) return follow(value[key], rest, pathTo(at, key));
  throw new Error(`There is no "${clip(key, 100)}" in ${at || "the result"}. ${choicesIn(value, key, at)}`);
}

/** A slip in a name must not look like data that is absent, so it is an error if all fail. */
function each<T>(items: T[], read: (item: T) => unknown): unknown[] {
  const errors: unknown[] = [];
  const found = items.map((item) => {
    try {
      return read(item);
    } catch (error) {
      errors.push(error);
      return null;
    }
  });
  if (errors.length > 0 && errors.length === items.length) throw errors[0];
  return found;
}

function choicesIn(value: unknown, key: string, at: string): string {
  if (Array.isArray(value)) return `That has ${value.length} rows: go on with ${at}[0], or ${at}[*] for each.`;
  return isObject(value)
    ? suggest(key, Object.keys(value).slice(0, 200))
    : 'That has no parts: use "offset" or "find".';
}
