import fuzzysort from "fuzzysort";
import { isObject } from "../../../core/util/json";
import type { Sighting } from "../names/sighting";
import type { ViewNode } from "./tree";

/** Below this score, the letters merely happen to occur in that order. */
const MIN_SCORE = 0.25;

/** Raycast filters a list by title and keywords, best match first, unless the command handles the search text. */
export function filterItems(list: ViewNode, items: Sighting[], text: string): Sighting[] {
  const { filtering, enableFiltering, onSearchTextChange } = list.props;
  if (!text || !(filtering ?? enableFiltering ?? !onSearchTextChange)) return items;

  const ranked = fuzzysort.go(text, items, { key: searchableText, threshold: MIN_SCORE, limit: items.length });
  // Words far into a long text score low, though they are plainly there.
  const words = text.toLowerCase().split(/\s+/);
  const literal = items.filter((item) => {
    const searched = searchableText(item).toLowerCase();
    return words.every((word) => searched.includes(word));
  });

  const keepsOrder = isObject(filtering) && filtering.keepSectionOrder;
  const sections = new Map<unknown, Sighting[]>(keepsOrder ? items.map(({ section }) => [section, []]) : []);
  for (const item of new Set([...ranked.map(({ obj }) => obj), ...literal])) {
    if (!sections.has(item.section)) sections.set(item.section, []);
    sections.get(item.section)?.push(item);
  }
  return [...sections.values()].flat();
}

function searchableText({ title, node }: Sighting): string {
  return [title, node.props.keywords].flat().join(" ");
}
