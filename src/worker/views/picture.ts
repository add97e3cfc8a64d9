import { isObject, type JsonObject } from "../../core/util/json";
import { choicesOf } from "./actions";
import { FIELD_TYPES, optionsOf, valueOf } from "./fields";
import { Gallery } from "./gallery";
import { emptyViewOf, hasMorePages, itemsOf, type ListItem, searchTextOf, selectionOf } from "./list";
import type { Stage } from "./stage";
import { findAll, slotOf, textOf, type ViewNode } from "./tree";

const MASK = "••••••••";

const PAINTERS: Record<string, (view: ViewNode, limit: number) => JsonObject> = {
  List: paintList,
  Grid: paintList,
  Detail: paintDetail,
  Form: paintForm,
  Menu: paintMenu,
};

/** The view on top, as compact JSON: what is absent or empty is left out. */
export function pictureOf({ view, limit, isStillLoading }: Stage, gallery = new Gallery()): JsonObject {
  gallery.images.length = 0;
  const stillLoading = isStillLoading || undefined;
  const paint = view && PAINTERS[view.type];
  if (!paint) return { view: "none", stillLoading };
  return {
    view: view.type.toLowerCase(),
    stillLoading,
    title: textOf(view.props.navigationTitle ?? view.props.title),
    ...paint(view, limit),
    actions: actionsOf(view),
  };
}

function paintList(list: ViewNode, limit: number): JsonObject {
  const items = itemsOf(list);
  const selected = selectionOf(list, items);
  const shown = items.filter((item, index) => index < limit || item === selected);
  const dropdown = slotOf(list, "searchBarAccessory");
  const empty = items.length === 0 && emptyViewOf(list);
  return {
    search: searchTextOf(list) || undefined,
    dropdown: dropdown && { value: valueOf(dropdown), ...paintOptions(dropdown, limit) },
    total: items.length,
    shown: shown.length < items.length ? shown.length : undefined,
    hasMorePages: hasMorePages(list) || undefined,
    sections: runsOf(shown, ({ section }) => section).map(([section, members]) => ({
      ...texts(section, "title", "subtitle"),
      items: members.map((item) => paintItem(item, item === selected)),
    })),
    empty: empty ? { ...texts(empty, "title", "description"), actions: actionsOf(empty) } : undefined,
  };
}

function paintItem({ id, node }: ListItem, isSelected: boolean): JsonObject {
  const { accessories, accessory, accessoryTitle, content } = node.props;
  const detail = isSelected && slotOf(node, "detail");
  const image = textOf(isObject(content) ? (content.source ?? content.color ?? content) : content);
  return {
    id,
    ...texts(node, "title", "subtitle"),
    content: image?.startsWith("data:") ? undefined : image,
    accessories: unlessEmpty(
      [accessoryTitle, accessory, accessories].flat().flatMap((one) => accessoryText(one) ?? []),
    ),
    detail: detail ? paintDetail(detail) : undefined,
    actions: actionsOf(node),
  };
}

function accessoryText(accessory: unknown): string | undefined {
  if (!isObject(accessory)) return textOf(accessory);
  return textOf(accessory.text) ?? textOf(accessory.tag) ?? textOf(accessory.date) ?? textOf(accessory.tooltip);
}

function paintDetail(detail: ViewNode): JsonObject {
  const rows = findAll(slotOf(detail, "metadata"), "Label", "Link", "TagList").map((row) => ({
    ...texts(row, "title", "text", "target"),
    tags: unlessEmpty(findAll(row, "Tag").flatMap(({ props }) => textOf(props.text) ?? [])),
  }));
  return { ...texts(detail, "markdown"), metadata: unlessEmpty(rows) };
}

function paintForm(form: ViewNode, limit: number): JsonObject {
  const fields = findAll(form, "Description", ...Object.keys(FIELD_TYPES)).map((field) => {
    const value = valueOf(field);
    return {
      ...texts(field, "id"),
      type: FIELD_TYPES[field.type]?.name ?? "description",
      ...texts(field, "title", "label", "text", "placeholder", "info", "error"),
      value: field.type === "PasswordField" && value ? MASK : value,
      ...paintOptions(field, limit),
    };
  });
  return { fields };
}

function paintOptions(field: ViewNode, limit: number): JsonObject {
  const options = optionsOf(field);
  return {
    options: unlessEmpty(options.slice(0, limit).map(({ id, title }) => ({ value: id, title }))),
    totalOptions: options.length > limit ? options.length : undefined,
  };
}

function paintMenu(menu: ViewNode, limit: number): JsonObject {
  const choices = choicesOf(menu);
  return {
    total: choices.length,
    shown: choices.length > limit ? limit : undefined,
    sections: runsOf(choices.slice(0, limit), ({ section }) => section).map(([title, members]) => ({
      title,
      items: members.map(({ id, title, node }) => ({
        id,
        title,
        ...texts(node, "subtitle"),
        clickable: node.props.onAction ? true : undefined,
      })),
    })),
  };
}

function actionsOf(owner: ViewNode): string[] | undefined {
  return unlessEmpty(choicesOf(slotOf(owner, "actions")).map(({ id, title }) => id ?? title));
}

function texts(node: ViewNode | undefined, ...names: string[]): JsonObject {
  return Object.fromEntries(names.map((name) => [name, textOf(node?.props[name])]));
}

function unlessEmpty<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** Groups neighbours that have the same key. */
function runsOf<T, Key>(items: T[], keyOf: (item: T) => Key): [Key, T[]][] {
  const runs: [Key, T[]][] = [];
  for (const item of items) {
    const last = runs.at(-1);
    if (last && last[0] === keyOf(item)) last[1].push(item);
    else runs.push([keyOf(item), [item]]);
  }
  return runs;
}
