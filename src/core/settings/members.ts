import { clip, oneLine } from "../util/text";
import type { Node } from "./jsonc";

/** One `"key": value` of an object. */
export interface Member {
  key: string;
  value: Node;
  node: Node;
}

/** "$schema", "//" and "_note" are the usual ways to annotate JSON, or to set a key aside. */
const ANNOTATION = /^\s*[$/_#]/;

/** Every member in order, repeated keys included. */
export function membersOf(object: Node | undefined): Member[] {
  if (object?.type !== "object") return [];
  return (object.children ?? []).flatMap((node) => {
    const [key, value] = node.children ?? [];
    return key && value ? [{ key: key.value, value, node }] : [];
  });
}

export function isAnnotation({ key }: Member): boolean {
  return ANNOTATION.test(key);
}

/** The member that a JSON parser finds at `path`: of repeated keys, the last. */
export function memberAt(root: Node | undefined, [key, ...rest]: string[]): Member | undefined {
  const member = membersOf(root).findLast((one) => one.key === key);
  return member && rest.length > 0 ? memberAt(member.value, rest) : member;
}

/** A key or a name as a message shows it. */
export function quoted(key: string): string {
  return `"${clip(oneLine(key), 60)}"`;
}
