import { isObject } from "../../../core/util/json";
import type { Roster } from "../names/roster";
import { lookalikesAmong, type Sighting } from "../names/sighting";
import { filterItems } from "./filter";
import { findAll, fire, stateKeeper, textOf, type ViewNode } from "./tree";

interface ListState {
  /** The item that a step selected, and the `selectedItemId` that it overrules. */
  chosen?: { item: Sighting; roster: Roster; despite: unknown };
  /** The item whose detail is rendered. */
  opened?: ViewNode;
  /** The id that `onSelectionChange` was last told of. */
  announced?: unknown;
  items?: Contents;
}

/** What one render and one search text come to. */
interface Contents {
  children: ViewNode[];
  text: string;
  all: Sighting[];
  shown: Sighting[];
  lookalikes?: Sighting[];
  followed?: { from: Sighting; to?: Sighting };
}

/** A search that Raycast does itself could page through everything, in the hope of a full screen of matches. */
const MAX_FILTERED_PAGES = 10;
const MAX_LOOKALIKES = 200;
const stateOf = stateKeeper<ListState>(() => ({}));

export function isList(view: ViewNode | undefined): view is ViewNode & { type: "List" | "Grid" } {
  return view?.type === "List" || view?.type === "Grid";
}

export function searchTextOf({ props, value }: ViewNode): string {
  return textOf(props.onSearchTextChange ? (props.searchText ?? value) : (value ?? props.searchText)) ?? "";
}

export function search(list: ViewNode, text: string): unknown {
  list.value = text;
  deselect(list);
  return fire(list, "onSearchTextChange", text);
}

export function select(list: ViewNode, item: Sighting, roster: Roster): void {
  stateOf(list).chosen = { item, roster, despite: list.props.selectedItemId };
}

export function deselect(list: ViewNode): void {
  stateOf(list).chosen = undefined;
}

/** Whether a step selected an item that has gone since, so that the selection has fallen to another. */
export function hasLostSelection(list: ViewNode): boolean {
  return stateOf(list).chosen !== undefined && !chosenOf(list);
}

/** The items that Raycast would show. */
export function itemsOf(list: ViewNode): Sighting[] {
  return contentsOf(list).shown;
}

/** Also those that Raycast's own search hides. */
export function allItemsOf(list: ViewNode): Sighting[] {
  return contentsOf(list).all;
}

/** The item that a step selected, if still there. A command may remount an item, or reuse its node for another. */
export function chosenOf(list: ViewNode): Sighting | undefined {
  const { chosen } = stateOf(list);
  const contents = contentsOf(list);
  if (chosen && contents.followed?.from !== chosen.item)
    contents.followed = { from: chosen.item, to: chosen.roster.follow(chosen.item, contents.all) };
  return chosen && contents.shown.find((item) => item === contents.followed?.to);
}

export function selectionOf(list: ViewNode): Sighting | undefined {
  const items = itemsOf(list);
  const { selectedItemId } = list.props;
  const named = selectedItemId ? items.find(({ ownId }) => ownId === selectedItemId) : undefined;
  const hasMoved = selectedItemId !== stateOf(list).chosen?.despite;
  return (hasMoved ? named : undefined) ?? chosenOf(list) ?? named ?? items[0];
}

/** What acts and speaks for the list while it has no items. */
export function emptyViewOf(list: ViewNode): ViewNode | undefined {
  return findAll(list, "EmptyView")[0];
}

export function hasMorePages({ props }: ViewNode): boolean {
  return isObject(props.pagination) && Boolean(props.pagination.hasMore);
}

/** Looks at a page of items as a user who scrolls would. True if the command has something to react to. */
export function showItems(list: ViewNode, offset: number, limit: number): boolean {
  const selected = selectionOf(list)?.node;
  const state = stateOf(list);
  const steps: (() => unknown)[] = [];

  // What their actions act on may be all that tells rows apart.
  const contents = contentsOf(list);
  const lookalikes = (contents.lookalikes ??= lookalikesAmong(contents.all).slice(0, MAX_LOOKALIKES));
  for (const { node } of new Set([...itemsOf(list).slice(offset, offset + limit), ...lookalikes])) {
    if (node.props.revealed === "nothing") steps.push(() => fire(node, "reveal", "actions"));
  }
  const { opened } = state;
  if (opened && opened !== selected) steps.push(() => fire(opened, "reveal", "actions"));
  if (selected && selected.props.revealed !== "all") steps.push(() => fire(selected, "reveal", "all"));
  state.opened = selected;
  if (state.chosen && selected === chosenOf(list)?.node) state.chosen.despite = list.props.selectedItemId;

  const id = selected && (selected.props.id ?? null);
  if (id !== state.announced) steps.push(() => fire(list, "onSelectionChange", id ?? null));
  state.announced = id;
  steps.forEach((step) => step());
  return steps.length > 0;
}

/** Asks a list for further pages, for as long as they bring items. */
export class Pager {
  #pages = 0;
  #askedAt?: number;

  /** Asks for the next page if the list shows fewer than `wanted` items. True if it did. */
  fill(list: ViewNode, wanted: number): boolean {
    const { pagination, isLoading } = list.props;
    if (!isObject(pagination) || !hasMorePages(list) || isLoading) return false;
    const { all, shown } = contentsOf(list);
    if (shown.length >= wanted || this.#askedAt === all.length) return false;
    if (shown !== all && this.#pages >= MAX_FILTERED_PAGES) return false;
    this.#pages++;
    this.#askedAt = all.length;
    fire({ ...list, props: pagination }, "onLoadMore");
    return true;
  }
}

function contentsOf(list: ViewNode): Contents {
  const state = stateOf(list);
  const { children } = list;
  const text = searchTextOf(list).trim();
  if (state.items?.children === children && state.items.text === text) return state.items;

  const all = findAll(list, "Section", "Item").flatMap((node) =>
    node.type === "Item" ? [describe(node)] : findAll(node, "Item").map((item) => describe(item, node)),
  );
  state.items = { children, text, all, shown: filterItems(list, all, text) };
  return state.items;
}

function describe(node: ViewNode, section?: ViewNode): Sighting {
  const ownId = textOf(node.props.id);
  return { node, section, ownId, key: ownId ?? node.key, title: textOf(node.props.title) ?? "" };
}
