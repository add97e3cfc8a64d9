import { parseExactly } from "../../util/exact-json";
import { isObject, nestsDeeperThan, tryParseJson } from "../../util/json";
import { LIMITS } from "../../util/limits";
import { clip } from "../../util/text";
import { pathName, type Path } from "./path";
import type { Shape } from "./shape";

/**
 * An input with its values in the types that the schema asks for, where their meaning is certain: JSON that came as
 * text, and `null` for a field that can be left out. A number never becomes text, since `1.10` and `2.0` have lost
 * digits by now.
 */
export function convert(shape: Shape | undefined, given: unknown, path: Path = []): unknown {
  if (!shape) return given;
  const value = typeof given === "string" && !shape.admits(given) ? read(shape, given, path) : given;
  if (Array.isArray(value)) return value.map((item, index) => convert(shape.item(index), item, [...path, index]));
  if (!isObject(value)) return value;

  const around = shape.around(value);
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, child]) => {
      const field = around.field(name);
      const isLeftOut = child === null && field?.admits(null) === false && !around.requires(name);
      return isLeftOut ? [] : [[name, convert(field, child, [...path, name])]];
    }),
  );
}

/** What the text spells, if that may stand here. Otherwise the text. */
export function read(shape: Shape, text: string, path: Path): unknown {
  const json = /^(true|false)$/i.test(text) ? text.toLowerCase() : text;
  const value = tryParseJson(json);
  if (value === undefined || typeof value === "string" || !shape.admits(value)) return text;
  checkDepth(value, path.length);
  if (parseExactly(json) !== undefined) return value;
  throw new Error(
    `${pathName(path)} would lose digits if it were read as JSON: ${clip(text, 100)}. Put a long number in quotes where the schema takes text, or else round it to 15 digits`,
  );
}

export function checkDepth(value: unknown, above = 0): void {
  if (nestsDeeperThan(value, Math.max(0, LIMITS.inputDepth - above)))
    throw new Error(`it is nested more than ${LIMITS.inputDepth} levels deep. Send a flatter one`);
}
