import { isObject, type JsonObject } from "../../core/util/json";

/** What a component of the shim leaves in the rendered tree. */
export interface ViewNode {
  type: string;
  props: JsonObject;
  children: ViewNode[];
  /** Suspended, with a fallback shown in its place. */
  isHidden?: boolean;
  /** What Raycast's own control would hold: a field's value, or a list's search text. */
  value?: unknown;
}

export function childrenOf(node: ViewNode | undefined): ViewNode[] {
  return node?.children.filter((child) => !child.isHidden) ?? [];
}

/** What the node's prop of that name rendered, such as its `actions`. */
export function slotOf(node: ViewNode | undefined, name: string): ViewNode | undefined {
  return childrenOf(childrenOf(node).find((child) => child.type === name))[0];
}

/** The outermost nodes of the given types below `node`. */
export function findAll(node: ViewNode | undefined, ...types: string[]): ViewNode[] {
  return childrenOf(node).flatMap((child) => (types.includes(child.type) ? [child] : findAll(child, ...types)));
}

/** Calls the handler in a prop, if there is one. */
export function fire(node: ViewNode, handler: string, ...args: unknown[]): unknown {
  const callback = node.props[handler];
  return typeof callback === "function" ? callback(...args) : undefined;
}

/** A prop that Raycast shows as text. Many may also be `{ value, tooltip }`, and some a date. */
export function textOf(prop: unknown): string | undefined {
  if (prop instanceof Date) return prop.toJSON() ?? undefined;
  if (isObject(prop)) return textOf(prop.value);
  return typeof prop === "string" || typeof prop === "number" ? String(prop) || undefined : undefined;
}
