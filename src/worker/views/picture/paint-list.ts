import { unlessEmpty } from "../../../core/messages/full-picture";
import type { Badge, ListBody, Panel, Row } from "../../../core/messages/picture";
import { isObject } from "../../../core/util/json";
import type { Sighting } from "../names/sighting";
import { actionsOf } from "../render/actions";
import { valueOf } from "../render/fields";
import {
  chosenOf,
  emptyViewOf,
  hasLostSelection,
  hasMorePages,
  itemsOf,
  searchTextOf,
  selectionOf,
} from "../render/list";
import { badgesOf, iconWords, sourceOf } from "./looks";
import { type Canvas, paintDetail, paintOptions, paintPage, runsOf, saysSomething, texts } from "./paint";
import { paintPanel, thinTargets } from "./paint-panel";
import { slotOf, textOf, type ViewNode } from "../render/tree";

export function paintList(list: ViewNode, canvas: Canvas): ListBody & Panel {
  const { screen, offset, limit } = canvas;
  const items = itemsOf(list);
  const selected = selectionOf(list);
  // The first item is selected by default, which is no reason to repeat it on later pages.
  const pinned = offset === 0 || selected === chosenOf(list) ? selected : undefined;
  const shown = items.filter((item, index) => (index >= offset && index < offset + limit) || item === pinned);
  screen.rows.name();
  screen.rows.tell(shown);
  if (!hasLostSelection(list)) screen.implied = selected ?? null;
  const dropdown = slotOf(list, "searchBarAccessory");
  const empty = items.length === 0 ? emptyViewOf(list) : undefined;
  const { choices } = screen.actionsOfView(empty, list);
  const split = empty ? actionsOf(empty).length : 0;
  const sections = runsOf(shown, ({ section }) => section).map(([section, members]) => ({
    ...texts(section, "title", "subtitle"),
    items: members.map((item) => paintItem(item, item === selected, canvas)),
  }));
  const unselected = sections.flatMap(({ items }) => items).filter((_, index) => shown[index] !== selected);
  return {
    view: list.type === "Grid" ? "grid" : "list",
    search: searchTextOf(list) || undefined,
    // A command that searches for itself often shows nothing until it is asked.
    searchHint: list.props.onSearchTextChange ? textOf(list.props.searchBarPlaceholder) : undefined,
    dropdown: dropdown && { ...texts(dropdown, "tooltip"), value: valueOf(dropdown), ...paintOptions(dropdown) },
    ...paintPage(items.length, shown.length, canvas, hasMorePages(list)),
    hasMorePages: hasMorePages(list) || undefined,
    // An action without an item goes to this one, so a page that lacks it has to say so.
    selected: selected === shown[0] && offset === 0 ? undefined : (selected?.id ?? selected?.title),
    timeZone: shown.some(showsLocalDate) ? Intl.DateTimeFormat().resolvedOptions().timeZone : undefined,
    moreTargets: thinTargets(unselected) || undefined,
    sections,
    empty: empty
      ? { ...texts(empty, "title", "description"), ...paintPanel(empty, choices.slice(0, split), true, canvas) }
      : undefined,
    ...paintPanel(list, choices.slice(split), true, canvas),
  };
}

function paintItem(item: Sighting, isSelected: boolean, canvas: Canvas): Row {
  const { id, node } = item;
  const { accessories, accessory, accessoryTitle, accessoryIcon, icon, content, quickLook } = node.props;
  const parts = [accessoryTitle, { icon: accessoryIcon }, accessory, accessories].flat();
  const pane = isSelected && slotOf(node, "detail");
  const detail = pane ? paintDetail(pane, canvas) : {};
  return {
    id,
    ...texts(node, "title", "subtitle"),
    icon: iconWords(icon),
    content: paintContent(content, isSelected, canvas),
    accessories: unlessEmpty([...parts.flatMap(badgesOf), ...contentBadges(content)]),
    file: isObject(quickLook) ? textOf(quickLook.path) : undefined,
    detail: saysSomething(detail) ? detail : undefined,
    ...paintPanel(node, canvas.screen.actionsOfRow(item).choices, isSelected, canvas),
  };
}

/** A grid item's content may also be a colour, an emoji or a built-in icon. */
function paintContent(content: unknown, isSelected: boolean, { gallery, assets }: Canvas): string | undefined {
  const source = sourceOf(content);
  const isInline = source?.startsWith("data:");
  if (source && isSelected && (isInline || /\/|\.[a-z]{3,4}$/i.test(source))) return gallery.add(source, assets);
  return isInline ? undefined : source;
}

/** A picture's dates are in UTC, where it may be another day than the one that Raycast shows. */
function showsLocalDate({ node }: Sighting): boolean {
  return [node.props.accessories]
    .flat()
    .filter(isObject)
    .flatMap(({ date, tag }) => [date, tag].map((part) => (isObject(part) && "value" in part ? part.value : part)))
    .some((part) => part instanceof Date && part.getTimezoneOffset() !== 0);
}

function contentBadges(content: unknown): Badge[] {
  const look = isObject(content) && (content.tooltip || content.tintColor) ? iconWords(content) : undefined;
  return look ? [{ look }] : [];
}
