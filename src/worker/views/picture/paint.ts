import { unlessEmpty } from "../../../core/messages/full-picture";
import type { Detail, FormBody, Options, Page } from "../../../core/messages/picture";
import { LIMITS } from "../../../core/util/limits";
import { localDate } from "../../shim/components/dates";
import type { Run } from "../../shim/run";
import { FIELD_TYPES, optionsOf, valueOf } from "../render/fields";
import type { Screen } from "../render/screen";
import type { Gallery } from "./gallery";
import { badgesOf, colorWords, iconWords } from "./looks";
import { findAll, slotOf, textOf, type ViewNode } from "../render/tree";

/** Which items a picture shows, and where its images go and come from. */
export interface Canvas {
  run: Run;
  screen: Screen;
  limit: number;
  offset: number;
  gallery: Gallery;
  assets: string;
}

const MASK = "••••••••";

export function paintDetail(detail: ViewNode, { gallery, assets }: Canvas): Detail {
  const markdown = textOf(detail.props.markdown);
  const rows = findAll(slotOf(detail, "metadata"), "Label", "Link", "TagList").map((row) => {
    const { icon, text } = row.props;
    return {
      ...texts(row, "title", "text", "target"),
      icon: iconWords(icon),
      color: text instanceof Object && "color" in text ? colorWords(text.color) : undefined,
      tags: unlessEmpty(findAll(row, "Tag").flatMap(({ props }) => badgesOf(props))),
    };
  });
  return { markdown: markdown && gallery.addFrom(markdown, assets), metadata: unlessEmpty(rows.filter(saysSomething)) };
}

export function paintForm(form: ViewNode): FormBody {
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
  return { view: "form", fields, link: link && texts(link, "text", "target") };
}

export function paintOptions(field: ViewNode): Options {
  const options = optionsOf(field);
  return {
    options: unlessEmpty(options.slice(0, LIMITS.options).map(({ id, title }) => ({ value: id, title }))),
    totalOptions: options.length > LIMITS.options ? options.length : undefined,
    searchable: field.props.onSearchTextChange ? true : undefined,
  };
}

export function paintPage(total: number, shown: number, { offset, limit }: Canvas, hasMore = false): Page {
  const end = offset + limit;
  return {
    total,
    shown: shown < total ? shown : undefined,
    offset: offset || undefined,
    nextOffset: end < total || hasMore ? Math.min(end, total) : undefined,
  };
}

export function texts<Name extends string>(node: ViewNode | undefined, ...names: Name[]): { [key in Name]?: string } {
  const found: { [key in Name]?: string } = {};
  for (const name of names) found[name] = textOf(node?.props[name]);
  return found;
}

export function saysSomething(part: object): boolean {
  return Object.values(part).some(Boolean);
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
