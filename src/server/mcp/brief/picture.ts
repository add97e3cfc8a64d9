// A picture that says each thing once.
import { FINISHED, THINNED, unlessEmpty } from "../../../core/messages/full-picture";
import type { Badge, Detail, ListBody, Options, Panel, Picture, Row } from "../../../core/messages/picture";
import type { JsonObject } from "../../../core/util/json";
import { clip, joinPresent } from "../../../core/util/text";

/** A dropdown with more options than this lists only a few. */
export const LONG_DROPDOWN = 20;
const FEW_OPTIONS = 5;

/** `optionLimit` is `Infinity` for the form that `read_result` reads in. */
export function briefPicture(picture: Picture, optionLimit = LONG_DROPDOWN): JsonObject {
  const frame = { ...picture, finished: picture.finished && FINISHED, ...briefPanel(picture) };
  if (picture.view === "detail") return { ...frame, ...briefDetail(picture) };
  if (picture.view === "form")
    return { ...frame, fields: picture.fields.map((field) => briefChoice(field, optionLimit)) };
  if (picture.view !== "list" && picture.view !== "grid") return frame;
  // The rows come last, after what is said of them all.
  const rest = Object.entries(frame).filter(([key]) => key !== "sections");
  return { ...Object.fromEntries(rest), ...briefList(picture, optionLimit) };
}

export function hasLongDropdown(picture: Picture): boolean {
  const choices: Options[] =
    picture.view === "form" ? picture.fields : "dropdown" in picture ? [picture.dropdown ?? {}] : [];
  return choices.some(({ options = [] }) => options.length > LONG_DROPDOWN);
}

function briefList({ dropdown, moreTargets, sections, empty }: ListBody, optionLimit: number): JsonObject {
  const rows = sections.flatMap(({ items }) => items);
  const shared = sharedBy(rows.map(namesIn));
  const submenus = new Set(rows.flatMap((row) => row.submenus ?? []).map(({ name }) => name));
  return {
    dropdown: dropdown && briefChoice(dropdown, optionLimit),
    moreTargets: moreTargets && THINNED,
    empty: empty && { ...empty, ...briefPanel(empty) },
    itemActions: unlessEmpty(shared),
    itemSubmenus: submenusOf([...submenus]),
    sections: sections.map((section) => ({ ...section, items: section.items.map((row) => briefRow(row, shared)) })),
  };
}

/** The names that more than half of the rows have. */
function sharedBy(rows: string[][]): string[] {
  const counts = new Map<string, number>();
  for (const name of rows.flat()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].filter(([, count]) => count > rows.length / 2).map(([name]) => name);
}

function briefRow(row: Row, shared: string[]): JsonObject {
  const { id, title, subtitle, icon, content, accessories = [], file, detail } = row;
  const names = namesIn(row);
  return {
    ...{ id, title, subtitle, icon, content },
    accessories: unlessEmpty(accessories.flatMap(wordsOf)),
    file,
    detail: detail && briefDetail(detail),
    [shared.length > 0 ? "alsoActions" : "actions"]: unlessEmpty(names.filter((name) => !shared.includes(name))),
    withoutActions: unlessEmpty(shared.filter((name) => !names.includes(name))),
    targets: targetsOf(row, [title, subtitle, icon, content, file]),
  };
}

function briefDetail({ markdown, metadata }: Detail): JsonObject {
  return {
    markdown,
    metadata: metadata?.map((row) => ({ ...row, tags: row.tags && unlessEmpty(row.tags.flatMap(wordsOf)) })),
  };
}

function briefPanel(panel: Panel): JsonObject {
  return {
    actions: unlessEmpty(namesIn(panel)),
    submenus: submenusOf((panel.submenus ?? []).map(({ name }) => name)),
    targets: targetsOf(panel, []),
  };
}

function namesIn({ actions = [], submenus = [] }: Panel): string[] {
  return [...new Set([...actions, ...submenus].map(({ name }) => name))];
}

function submenusOf(names: string[]): JsonObject | undefined {
  return (
    unlessEmpty(names) && Object.fromEntries(names.map((name) => [name, "Run it as an action to list its entries"]))
  );
}

/** Each under the first action that has it, unless it is on show already. */
function targetsOf({ actions = [] }: Panel, shown: (string | undefined)[]): JsonObject | undefined {
  const fresh = actions.filter(
    ({ target }, index) =>
      target && !shown.includes(target) && actions.findIndex((one) => one.target === target) === index,
  );
  return unlessEmpty(fresh) && Object.fromEntries(fresh.map(({ name, target }) => [name, target]));
}

/** "3 (speech bubble, Comments)", "CI (red)" or "blue dot". */
function wordsOf({ text, look, tooltip }: Badge): string | [] {
  const hints = joinPresent([look, tooltip !== text && tooltip && (text ? clip(tooltip, 120) : tooltip)], ", ");
  return (text && hints ? `${text} (${hints})` : text || hints) || [];
}

/** Options go by their titles alone, where those tell them apart. */
function briefChoice<T extends Options & { value?: unknown }>(choice: T, limit: number): JsonObject {
  const { options, totalOptions, ...rest } = choice;
  if (!options) return { ...rest, totalOptions };
  const shown = options.length > limit ? options.slice(0, FEW_OPTIONS) : options;
  const titles = new Set(options.map(({ title }) => title));
  const isPlain =
    titles.size === options.length &&
    options.every(({ value, title }) => title && (value === title || !titles.has(value)));
  const chosen = options.filter(({ value, title }) => value !== title && [choice.value].flat().includes(value));
  return {
    ...rest,
    valueTitle: Array.isArray(choice.value) ? unlessEmpty(chosen.map(({ title }) => title)) : chosen[0]?.title,
    options: isPlain ? shown.map(({ title }) => title) : shown,
    totalOptions: totalOptions ?? (shown === options ? undefined : options.length),
  };
}
