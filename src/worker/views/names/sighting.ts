import { isValidElement } from "react";
import { isObject } from "../../../core/util/json";
import { findAll, slotOf, stateKeeper, textOf, type ViewNode } from "../render/tree";
import type { Candidate } from "./choose";

/** A row, an action or a menu's entry, as one render left it. Its `id` is given by a roster. */
export interface Sighting extends Candidate {
  node: ViewNode;
  section?: ViewNode;
  /** The `id` that the command gave it. */
  ownId?: string;
  /** What the command calls it, by that `id` or by React's key. It may be just a position, or new in each render. */
  key?: string;
}

/** One thing that tells a row from its namesakes. */
export interface Trait {
  /** The part that does not change while the row is the same. */
  steady: string;
  exact: string;
}

export type Traits = Map<string, Trait>;

/** What is remembered of a sighting. */
export interface Print {
  title: string;
  /** Left out if another row has it too. */
  key?: string;
  place: number;
  traits: Traits;
  /** The same object for as long as the command has not rendered it again. */
  props: unknown;
  /** What its first action of the command's own would call, once that has been rendered. */
  handler?: object;
}

/** These are known only once a row's actions have been rendered. */
const OF_PANEL = "panel ";

/** A number with a unit, or a running time. One that stands alone, such as a PID or a port, names something. */
const READING =
  /(?<![\w.:])\d+(?:(?::\d\d)+|(?:[.,]\d+)? ?(?:[%°]|(?:[kmgt]i?b(?:ps)?|b|bytes|m?s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?)\b))/gi;

/** By a node's children, which are a new array whenever it has changed. */
const known = stateKeeper<{ children?: ViewNode[]; traits?: Traits }>(() => ({}));

export function printsOf(sightings: Sighting[]): { sighting: Sighting; print: Print }[] {
  const uses = tally(sightings.map(({ key }) => key));
  return sightings.map((sighting, place) => {
    const { title, node } = sighting;
    const key = uses.get(sighting.key) === 1 ? sighting.key : undefined;
    const props = propsOf(sighting);
    return { sighting, print: { title, key, place, traits: traitsOf(sighting), props, handler: handlerOf(node) } };
  });
}

export function propsOf({ node }: Sighting): unknown {
  return node.props.given ?? node.props;
}

function handlerOf(node: ViewNode): object | undefined {
  if (node.type === "Item" && node.children.length === 0) return undefined;
  return [node, ...findAll(slotOf(node, "actions"), "Action")]
    .map(({ props }) => props.onAction)
    .find((handler) => typeof handler === "function");
}

function traitsOf({ node, section }: Sighting): Traits {
  const state = known(node);
  const own = (state.children === node.children && state.traits) || ownTraitsOf(node);
  state.children = node.children;
  state.traits = own;
  const exact = textOf(section?.props.title);
  // A section's title often counts its rows.
  return new Map(exact ? [...own, ["section", { steady: exact.replace(/\d+/g, "#"), exact }]] : own);
}

/** Those that have a namesake which looks the same. */
export function lookalikesAmong(sightings: Sighting[]): Sighting[] {
  const repeated = (all: Sighting[], lookOf: (sighting: Sighting) => string): Sighting[] => {
    const looks = all.map(lookOf);
    const counts = tally(looks);
    return all.filter((_, index) => counts.get(looks[index] ?? "") !== 1);
  };
  const steadyOf = (sighting: Sighting): string[] =>
    [...traitsOf(sighting)].flatMap(([name, { steady }]) => (isOfPanel(name) ? [] : steady));
  return repeated(
    repeated(sightings, ({ title }) => title),
    (one) => [one.title, ...steadyOf(one)].filter(Boolean).join("\0"),
  );
}

export function tally<T>(values: T[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** Such as "3", "row3" or "node-3", for the fourth row or a later one. */
export function mayBePlace(name: string, place: number): boolean {
  if (name === String(place)) return true;
  return name.split(/[^a-z\d]+/i).some((word) => Number(/^[a-z]*(\d+)$/i.exec(word)?.[1]) <= place + 1);
}

export function hasPlaceAsKey({ key = "", place }: Print): boolean {
  return mayBePlace(key, place);
}

export function isOfPanel(trait: string): boolean {
  return trait.startsWith(OF_PANEL);
}

export function isSameTitle(a: string, b: string): boolean {
  return withoutReadings(a) === withoutReadings(b);
}

export function isReading(text: string): boolean {
  return withoutReadings(text) === "#";
}

export function showsReading({ traits }: Print): boolean {
  return [...traits.values()].some(({ steady, exact }) => steady !== "" && steady !== exact);
}

function withoutReadings(text: string): string {
  return text.replace(READING, "#");
}

function ownTraitsOf(node: ViewNode): Traits {
  const { subtitle, keywords, content, quickLook, shortcut, icon, detail, tooltip } = node.props;
  const { accessories, accessory, accessoryTitle } = node.props;
  const traits: Traits = new Map();
  const add = (name: string, value: unknown, steadyOf = (exact: string) => exact): void => {
    const exact = value === undefined ? "" : flatten(value);
    if (exact) traits.set(name, { steady: steadyOf(exact), exact });
  };
  const unsteady = (): string => "";

  add("subtitle", textOf(subtitle), withoutReadings);
  add("keywords", keywords);
  add("content", content);
  add("quickLook", quickLook);
  add("shortcut", shortcut);
  add("target", targetOf(node));
  // An icon mostly shows a state, and a detail is often loaded late.
  add("icon", icon, unsteady);
  add("tooltip", tooltip, unsteady);
  add("markdown", isValidElement(detail) && isObject(detail.props) ? detail.props.markdown : undefined, unsteady);

  const parts = [accessoryTitle, accessory].concat(accessories).filter(Boolean);
  const texts = parts.map((part) => (isObject(part) ? [part.text, part.tag, part.date] : [part]).map(textOf).join(""));
  texts.filter(Boolean).forEach((text, index) => add(`accessory ${index}`, text, withoutReadings));
  add(
    "marks",
    parts.map((part) => isObject(part) && (part.icon || part.tooltip) && [part.icon, part.tooltip]),
    unsteady,
  );
  if (node.children.length === 0) return traits;

  const actions = findAll(slotOf(node, "actions"), "Action");
  add(`${OF_PANEL}titles`, actions.map(({ props }) => textOf(props.title)).join("\n"), unsteady);
  for (const action of actions) {
    const name = `${OF_PANEL}target of ${textOf(action.props.title)}`;
    add(name, (traits.get(name)?.exact ?? "") + targetOf(action));
  }
  return traits;
}

function targetOf({ props }: ViewNode): string {
  return flatten(props.actsOn ?? props.paths);
}

function flatten(value: unknown, depth = 5): string {
  if (value instanceof URL || Buffer.isBuffer(value)) return String(value);
  if (typeof value !== "object" || value === null || value instanceof Date) return textOf(value) ?? "";
  const parts = depth > 0 ? Object.values(value).map((part) => flatten(part, depth - 1)) : [];
  return parts.filter(Boolean).join("\n");
}
