import fuzzysort from "fuzzysort";
import { isObject } from "../../core/util/json";
import { type Candidate, numberNamesakes } from "./choose";
import { childrenOf, findAll, fire, textOf, type ViewNode } from "./tree";

export interface ListItem extends Candidate {
  node: ViewNode;
  section?: ViewNode;
}

interface ListState {
  /** The item that a step selected. */
  chosen?: ViewNode;
  /** The last that `onSelectionChange` was told of. */
  announced?: ViewNode;
  /** How many items there were when the next page was asked for. */
  pagedAt?: number;
}

/** Below this score, the letters merely happen to occur in that order. */
const MIN_SCORE = 0.25;
const states = new WeakMap<ViewNode, ListState>();

export function isList(view: ViewNode | undefined): view is ViewNode & { type: "List" | "Grid" } {
  return view?.type === "List" || view?.type === "Grid";
}

export function searchTextOf(list: ViewNode): string {
  return textOf(list.value ?? list.props.searchText) ?? "";
}

export function search(list: ViewNode, text: string): unknown {
  list.value = text;
  Object.assign(stateOf(list), { chosen: undefined, pagedAt: undefined });
  return fire(list, "onSearchTextChange", text);
}

export function select(list: ViewNode, item: ListItem): void {
  stateOf(list).chosen = item.node;
}

/** The items that Raycast would show. It filters them itself unless the command handles the search text. */
export function itemsOf(list: ViewNode): ListItem[] {
  const items = numberNamesakes(
    findAll(list, "Section", "Item").flatMap((node) =>
      node.type === "Item" ? [describe(node)] : findAll(node, "Item").map((item) => describe(item, node)),
    ),
  );
  const { filtering, enableFiltering, onSearchTextChange } = list.props;
  const text = searchTextOf(list).trim();
  if (!text || !(filtering ?? enableFiltering ?? !onSearchTextChange)) return items;

  const matches = fuzzysort
    .go(text, items, { key: searchableText, threshold: MIN_SCORE, limit: items.length })
    .map(({ obj }) => obj);
  const keepsOrder = isObject(filtering) && filtering.keepSectionOrder;
  const sections = [...new Set((keepsOrder ? items : matches).map(({ section }) => section))];
  return sections.flatMap((section) => matches.filter((item) => item.section === section));
}

export function selectionOf(list: ViewNode, items: ListItem[]): ListItem | undefined {
  const { chosen } = stateOf(list);
  const { selectedItemId } = list.props;
  return items.find(({ node }) => node === chosen) ?? items.find(({ id }) => id && id === selectedItemId) ?? items[0];
}

/** What acts and speaks for the list while it has no items. */
export function emptyViewOf(list: ViewNode): ViewNode | undefined {
  return childrenOf(list).find(({ type }) => type === "EmptyView");
}

export function hasMorePages({ props }: ViewNode): boolean {
  return isObject(props.pagination) && Boolean(props.pagination.hasMore);
}

/** Looks at the first `limit` items as a user who scrolls would. True if the command has something to react to. */
export function prepareList(list: ViewNode, limit: number): boolean {
  const items = itemsOf(list);
  const selected = selectionOf(list, items)?.node;
  const state = stateOf(list);
  const steps: (() => unknown)[] = [];

  for (const { node } of items.slice(0, limit)) {
    if (node.props.revealed === "nothing") steps.push(() => fire(node, "reveal", "actions"));
  }
  if (selected && selected.props.revealed !== "all") steps.push(() => fire(selected, "reveal", "all"));
  if (selected !== state.announced) {
    state.announced = selected;
    steps.push(() => fire(list, "onSelectionChange", selected?.props.id ?? null));
  }
  steps.forEach((step) => step());
  return steps.length > 0;
}

/** Asks for the next page if the list is shorter than `limit`. True if it did. */
export function loadMore(list: ViewNode, limit: number): boolean {
  const { pagination, isLoading } = list.props;
  const state = stateOf(list);
  if (!isObject(pagination) || !hasMorePages(list) || isLoading) return false;
  const { length } = itemsOf(list);
  if (length >= limit || state.pagedAt === length) return false;
  state.pagedAt = length;
  fire({ ...list, props: pagination }, "onLoadMore");
  return true;
}

function describe(node: ViewNode, section?: ViewNode): ListItem {
  return { node, section, id: textOf(node.props.id), title: textOf(node.props.title) ?? "" };
}

function searchableText({ title, node }: ListItem): string {
  return [title, node.props.keywords].flat().join(" ");
}

function stateOf(list: ViewNode): ListState {
  const state = states.get(list) ?? {};
  states.set(list, state);
  return state;
}
