import { isObject, type JsonObject } from "../../../core/util/json";

/** What a component of the shim leaves in the rendered tree. It stays the same object for as long as it is mounted. */
export interface ViewNode {
  type: string;
  /** React's key, of this element or of the nearest component around it. */
  key?: string;
  props: JsonObject;
  /** Without what is suspended or hidden. A new array whenever anything in or below the node has changed. */
  children: ViewNode[];
  /** What Raycast's own control would hold: a field's value, a list's search text, or whether a submenu is open. */
  value?: unknown;
}

/** What the node's prop of that name rendered, such as its `actions`. */
export function slotOf(node: ViewNode | undefined, name: string): ViewNode | undefined {
  return node?.children.find((child) => child.type === name)?.children[0];
}

/** The outermost nodes of the given types below `node`. */
export function findAll(node: ViewNode | undefined, ...types: string[]): ViewNode[] {
  const found: ViewNode[] = [];
  const visit = (child: ViewNode): unknown =>
    types.includes(child.type) ? found.push(child) : child.children.forEach(visit);
  node?.children.forEach(visit);
  return found;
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

/** Gives each node a record of its own, made on first use. */
export function stateKeeper<State>(create: () => State): (node: ViewNode) => State {
  const states = new WeakMap<ViewNode, State>();
  return (node) => {
    const state = states.get(node) ?? create();
    states.set(node, state);
    return state;
  };
}
