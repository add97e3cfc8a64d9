import { mayBeRounded } from "../../util/exact-json";
import { isObject, type JsonObject, tryParseJson } from "../../util/json";
import { clip } from "../../util/text";
import { nearMiss } from "./near-miss";
import { type Path, pathName } from "./path";
import type { Shape } from "./shape";

/** A value in an input. It is a stray if it is a field that its object does not declare. */
interface Place {
  path: Path;
  value: unknown;
  stray?: { name: string; declared: string[]; parent: JsonObject };
}

const MAX_REPORTED = 10;
/** How far a schema is searched for the place where a field belongs. */
const MAX_SEARCHED = 500;

/** What the tool would not get as it was meant: `problems` keep it from running, `notes` follow its result. */
export function reviewInput(shape: Shape, input: unknown): { problems: string[]; notes: string[] } {
  const places = [...placesIn(shape, input, [])];
  const strays = places.filter(({ stray }) => stray);
  const rounded = places.filter(({ value }) => mayBeRounded(value));
  const vacancies = strays.length > 0 ? vacanciesIn(shape, places) : [];
  const problems = strays.flatMap((place) => problemOf(place, vacancies) ?? []);
  return {
    problems: problems.slice(0, MAX_REPORTED),
    notes: [
      ...mention(strays, "Passed on, but not among this tool's parameters, so it may have been ignored"),
      ...mention(rounded, "Too long for a JSON number, so its last digits may have been rounded"),
    ],
  };
}

function* placesIn(shape: Shape | undefined, value: unknown, path: Path, stray?: Place["stray"]): Generator<Place> {
  yield { path, value, stray };
  if (Array.isArray(value))
    for (const [index, item] of value.entries()) yield* placesIn(shape?.item(index), item, [...path, index]);
  if (!isObject(value)) return;

  const around = shape?.around(value);
  const declared = around?.names ?? [];
  // An inner object that declares nothing is a map, whose keys are data.
  const isRecord = declared.length > 0 || (path.length === 0 && around?.hasFieldList);
  for (const [name, child] of Object.entries(value)) {
    const field = around?.field(name);
    const isStray = isRecord && !field && !around?.requires(name);
    yield* placesIn(field, child, [...path, name], isStray ? { name, declared, parent: value } : undefined);
  }
}

function problemOf({ path, value, stray }: Place, vacancies: Path[]): string | undefined {
  if (!stray) return undefined;
  const { name, declared, parent } = stray;
  const sibling = (other: string): string => pathName([...path.slice(0, -1), other]);

  const home = vacancies.find((vacancy) => vacancy.at(-1) === name);
  if (home) return `${pathName(path)} belongs ${home.length > 1 ? `at "${patternOf(home)}"` : "at the top level"}`;

  const content = typeof value === "string" && value.startsWith("{") ? tryParseJson(value) : value;
  const wrapped = Object.keys(isObject(content) ? content : {}).find(
    (inner) => declared.includes(inner) && !Object.hasOwn(parent, inner),
  );
  if (wrapped) return `${pathName([...path, wrapped])} belongs at ${sibling(wrapped)}, not inside ${pathName(path)}`;

  const meant = nearMiss(name, declared, Object.keys(parent));
  if (meant === undefined) return undefined;
  return `${pathName(path)} is not a known field (did you mean ${sibling(meant)}?)`;
}

/** The declared places at which the input has nothing, nearest the top first. */
function vacanciesIn(root: Shape, places: Place[]): Path[] {
  const found: [Shape | undefined, Path][] = [[root, []]];
  for (const [shape, path] of found) {
    if (!shape || found.length > MAX_SEARCHED) continue;
    found.push([shape.item(0), [...path, 0]]);
    for (const name of shape.names) found.push([shape.field(name), [...path, name]]);
  }
  const taken = new Set(places.map(({ path }) => patternOf(path)));
  return found.map(([, path]) => path).filter((path) => !taken.has(patternOf(path)));
}

/** Such as `steps[].search`. */
function patternOf(path: Path): string {
  return path.map((part, at) => (typeof part === "number" ? "[]" : at > 0 ? `.${part}` : part)).join("");
}

function mention(places: Place[], words: string): string[] {
  const names = new Set(places.map(({ path }) => `"${clip(patternOf(path), 100) || "input"}"`));
  return names.size > 0 ? [`${words}: ${clip([...names].join(", "), 1000)}.`] : [];
}
