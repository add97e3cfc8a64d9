import { isObject } from "../../util/json";
import { plainFieldName } from "../portable-schema";
import { type Path, pathName } from "./path";
import type { Shape } from "./shape";

/** An input with its fields under the names that the tool declares: the reverse of `plainFieldName`. */
export function restoreNames(shape: Shape | undefined, value: unknown, path: Path = []): unknown {
  if (!shape) return value;
  if (Array.isArray(value)) return value.map((item, index) => restoreNames(shape.item(index), item, [...path, index]));
  if (!isObject(value)) return value;

  const { names } = shape;
  return Object.fromEntries(
    Object.entries(value).map(([given, child]) => {
      const name = names.includes(given) ? given : (names.find((one) => plainFieldName(one) === given) ?? given);
      if (name !== given && Object.hasOwn(value, name))
        throw new Error(`${pathName([...path, given])} stands for "${name}". Send only one of the two`);
      return [name, restoreNames(shape.field(name), child, [...path, name])];
    }),
  );
}
