import type { JsonObject } from "../../core/util/json";
import { LIMITS } from "../../core/util/limits";
import { localDate } from "../shim/components/dates";
import { FIELD_TYPES, optionsOf, valueOf } from "./fields";
import { foldedChoicesOf } from "./folds";
import type { Gallery } from "./gallery";
import { colorWords, iconWords, markOf } from "./looks";
import { targetsOf } from "./targets";
import { findAll, slotOf, textOf, type ViewNode } from "./tree";

/** Which items a picture shows, and where its images go and come from. */
export interface Canvas {
  limit: number;
  offset: number;
  gallery: Gallery;
  assets: string;
}

const MASK = "••••••••";

export function paintDetail(detail: ViewNode, { gallery, assets }: Canvas): JsonObject {
  const markdown = textOf(detail.props.markdown);
  const rows = findAll(slotOf(detail, "metadata"), "Label", "Link", "TagList").map((row) => {
    const { icon, text } = row.props;
    const tags = findAll(row, "Tag");
    return {
      ...texts(row, "title", "text", "target"),
      icon: iconWords(icon),
      color: text instanceof Object && "color" in text ? colorWords(text.color) : undefined,
      tags: unlessEmpty(tags.flatMap(({ props }) => textOf(props.text) ?? [])),
      marks: unlessEmpty(tags.flatMap(({ props }) => markOf(props) ?? [])),
    };
  });
  return { markdown: markdown && gallery.addFrom(markdown, assets), metadata: unlessEmpty(rows.filter(saysSomething)) };
}

export function paintForm(form: ViewNode): JsonObject {
  const fields = findAll(form, "Description", ...Object.keys(FIELD_TYPES)).map((field) => {
    const value = valueOf(field);
    const local = (date: unknown): string | undefined => (date instanceof Date ? localDate(date) : undefined);
    return {
      ...texts(field, "id"),
      type: FIELD_TYPES[field.type]?.name ?? "description",
      ...texts(field, "title", "label", "text", "placeholder", "info", "error"),
      value: field.type === "PasswordField" && value ? MASK : value,
      localValue: local(value),
      min: local(field.props.min),
      max: local(field.props.max),
      ...paintOptions(field),
    };
  });
  const link = slotOf(form, "searchBarAccessory");
  return { fields, link: link && texts(link, "text", "target") };
}

export function paintOptions(field: ViewNode): JsonObject {
  const options = optionsOf(field);
  return {
    options: unlessEmpty(options.slice(0, LIMITS.options).map(({ id, title }) => ({ value: id, title }))),
    totalOptions: options.length > LIMITS.options ? options.length : undefined,
    searchable: field.props.onSearchTextChange ? true : undefined,
  };
}

export function paintActions(owner: ViewNode, isSelected: boolean): JsonObject {
  const { choices, folded } = foldedChoicesOf(slotOf(owner, "actions"));
  return {
    actions: unlessEmpty(choices.map(({ id, title }) => id ?? title)),
    submenus: folded,
    targets: targetsOf(owner, choices, isSelected),
  };
}

export function paintPage(total: number, shown: number, { offset, limit }: Canvas, hasMore = false): JsonObject {
  const end = offset + limit;
  return {
    total,
    shown: shown < total ? shown : undefined,
    offset: offset || undefined,
    nextOffset: end < total || hasMore ? Math.min(end, total) : undefined,
  };
}

export function texts(node: ViewNode | undefined, ...names: string[]): JsonObject {
  return Object.fromEntries(names.map((name) => [name, textOf(node?.props[name])]));
}

export function saysSomething(part: JsonObject): boolean {
  return Object.values(part).some(Boolean);
}

export function unlessEmpty<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** Groups neighbours that have the same key. */
export function runsOf<T, Key>(items: T[], keyOf: (item: T) => Key): [Key, T[]][] {
  const runs: [Key, T[]][] = [];
  for (const item of items) {
    const last = runs.at(-1);
    if (last && last[0] === keyOf(item)) last[1].push(item);
    else runs.push([keyOf(item), [item]]);
  }
  return runs;
}
