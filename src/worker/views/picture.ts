import { join } from "node:path";
import { isObject, type JsonObject } from "../../core/util/json";
import { activity } from "../activity/activity";
import { choicesOf, toastChoicesOf } from "./actions";
import { Gallery, withoutInlineData } from "./gallery";
import { iconWords } from "./looks";
import { paintList } from "./paint-list";
import { type Canvas, paintActions, paintDetail, paintForm, paintPage, runsOf, texts, unlessEmpty } from "./paint";
import type { Stage } from "./stage";
import { textOf, type ViewNode } from "./tree";

/** A command that closes its window has no reason to refresh what was in it. */
const FINISHED = "The command is done and has closed its window, so this view may not show what it changed.";

const PAINTERS: Record<string, (view: ViewNode, canvas: Canvas) => JsonObject> = {
  List: paintList,
  Grid: paintList,
  Detail: paintDetail,
  Form: paintForm,
  Menu: paintMenu,
};

/** The view on top, as compact JSON: what is absent or empty is left out. Its images go into `gallery`. */
export function pictureOf(stage: Stage, gallery = new Gallery()): JsonObject {
  const { view, limit, offset, run } = stage;
  const paint = view && PAINTERS[view.type];
  const status = {
    stillLoading: stage.isStillLoading || undefined,
    stillRunning: stage.isStillLoading ? undefined : unlessEmpty(activity.outlook.background),
    finished: stage.hasLeft && !stage.isStillLoading ? FINISHED : undefined,
  };
  const toastActions = unlessEmpty(toastChoicesOf(stage.toast).map(({ title }) => title));
  if (!paint) return { view: "none", ...status, toastActions };

  return scrubbed({
    view: view.type.toLowerCase(),
    ...status,
    title: textOf(view.props.navigationTitle ?? view.props.title),
    ...paint(view, { limit, offset, gallery, assets: join(run.job.extension.folder, "assets") }),
    ...paintActions(view, true),
    toastActions,
    images: unlessEmpty(gallery.captions.slice(0, limit)),
  });
}

function paintMenu(menu: ViewNode, canvas: Canvas): JsonObject {
  const choices = choicesOf(menu);
  const shown = choices.slice(canvas.offset, canvas.offset + canvas.limit);
  return {
    icon: iconWords(menu.props.icon),
    ...texts(menu, "tooltip"),
    ...paintPage(choices.length, shown.length, canvas),
    sections: runsOf(shown, ({ section }) => section).map(([title, members]) => ({
      title,
      items: members.map(({ id, title, node }) => ({
        id,
        title,
        ...texts(node, "subtitle", "tooltip"),
        icon: iconWords(node.props.icon),
        clickable: node.props.onAction ? true : undefined,
      })),
    })),
  };
}

function scrubbed(object: JsonObject): JsonObject {
  const scrub = (value: unknown): unknown => {
    if (typeof value === "string") return withoutInlineData(value);
    if (Array.isArray(value)) return value.map(scrub);
    return isObject(value) && !(value instanceof Date) ? scrubbed(value) : value;
  };
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, scrub(value)]));
}
