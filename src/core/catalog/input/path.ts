import { clip } from "../../util/text";

/** The way to a place in an input: names of fields, and positions in arrays. */
export type Path = (string | number)[];

export function pathName(path: Path): string {
  return `"${clip(path.join("."), 200) || "input"}"`;
}
