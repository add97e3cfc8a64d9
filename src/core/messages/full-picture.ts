import type { JsonObject } from "../util/json";
import { clip, joinPresent } from "../util/text";
import type { Badge, Detail, Panel, Picture, Row } from "./picture";

export const FINISHED = "The command is done and has closed its window, so this view may not show what it changed.";
export const THINNED =
  'Unselected items show only their first target. To see all of an item\'s, select it with "item".';

/** A picture as a client gets it in full. Released scripts read these keys. */
export function fullPicture(picture: Picture): JsonObject {
  return { ...picture, finished: picture.finished && FINISHED, ...fullBody(picture), ...fullPanel(picture) };
}

function fullBody(picture: Picture): JsonObject {
  if (picture.view === "detail") return fullDetail(picture);
  if (picture.view !== "list" && picture.view !== "grid") return {};
  const { moreTargets, sections, empty } = picture;
  return {
    moreTargets: moreTargets && THINNED,
    sections: sections.map((section) => ({ ...section, items: section.items.map(fullRow) })),
    empty: empty && { ...empty, ...fullPanel(empty) },
  };
}

function fullRow(row: Row): JsonObject {
  const { id, title, subtitle, icon, content, accessories = [], file, detail } = row;
  return {
    ...{ id, title, subtitle, icon, content },
    accessories: unlessEmpty(accessories.flatMap(({ text, tooltip }) => text ?? tooltip ?? [])),
    marks: unlessEmpty(accessories.flatMap(markOf)),
    file,
    detail: detail && fullDetail(detail),
    ...fullPanel(row),
  };
}

function fullDetail({ markdown, metadata }: Detail): JsonObject {
  const rows = metadata?.map(({ tags = [], ...row }) => ({
    ...row,
    tags: unlessEmpty(tags.flatMap(({ text }) => text ?? [])),
    marks: unlessEmpty(tags.flatMap(markOf)),
  }));
  return { markdown, metadata: rows };
}

function fullPanel({ actions = [], submenus = [] }: Panel): JsonObject {
  const byName = (entries: string[][]): JsonObject | undefined => unlessEmpty(entries) && Object.fromEntries(entries);
  return {
    actions: unlessEmpty(actions.map(({ name }) => name)),
    submenus: byName(
      submenus.map(({ name, entries }) => [name, `${entries} entries; run it as an action to list them`]),
    ),
    targets: byName(actions.flatMap(({ name, target }) => (target ? [[name, target]] : []))),
  };
}

/** What a badge shows besides its text: "3 (speech bubble, Comments)", "CI (red)" or "blue dot". */
function markOf({ text, look, tooltip }: Badge): string | [] {
  if (!text) return look ? joinPresent([look, tooltip], ", ") : [];
  const hints = joinPresent([look, tooltip && clip(tooltip, 120)], ", ");
  return hints ? `${clip(text, 40)} (${hints})` : [];
}

export function unlessEmpty<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}
