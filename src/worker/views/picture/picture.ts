import { join } from "node:path";
import { unlessEmpty } from "../../../core/messages/full-picture";
import { type Body, type Frame, mapTexts, type MenuBody, type Picture } from "../../../core/messages/picture";
import { activity } from "../../activity/activity";
import { choicesOf, toastChoicesOf } from "../render/actions";
import { Gallery, withoutInlineData } from "./gallery";
import { iconWords } from "./looks";
import { paintList } from "./paint-list";
import { type Canvas, paintActions, paintDetail, paintForm, paintPage, runsOf, texts } from "./paint";
import type { Stage } from "../render/stage";
import { textOf, type ViewNode } from "../render/tree";

const PAINTERS: Record<string, (view: ViewNode, canvas: Canvas) => Body> = {
  List: paintList,
  Grid: paintList,
  Detail: (detail, canvas) => ({ view: "detail", ...paintDetail(detail, canvas) }),
  Form: paintForm,
  Menu: paintMenu,
};

/** The view on top. Its images go into `gallery`. */
export function pictureOf(stage: Stage, gallery = new Gallery()): Picture {
  const { view, limit, offset, run } = stage;
  const paint = view && PAINTERS[view.type];
  const status: Frame = {
    stillLoading: stage.isStillLoading || undefined,
    stillRunning: stage.isStillLoading ? undefined : unlessEmpty(activity.outlook.background),
    finished: (stage.hasLeft && !stage.isStillLoading) || undefined,
  };
  const toastActions = unlessEmpty(toastChoicesOf(stage.toast).map(({ title }) => title));
  if (!paint) return { view: "none", ...status, toastActions };

  const body = paint(view, { limit, offset, gallery, assets: join(run.job.extension.folder, "assets") });
  // In the order in which a client reads it.
  const head = { view: body.view, ...status, title: textOf(view.props.navigationTitle ?? view.props.title) };
  const picture = {
    ...head,
    ...body,
    ...paintActions(view, true),
    toastActions,
    images: unlessEmpty(gallery.captions.slice(0, limit)),
  };
  return mapTexts(picture, withoutInlineData);
}

function paintMenu(menu: ViewNode, canvas: Canvas): MenuBody {
  const choices = choicesOf(menu);
  const shown = choices.slice(canvas.offset, canvas.offset + canvas.limit);
  return {
    view: "menu",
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
