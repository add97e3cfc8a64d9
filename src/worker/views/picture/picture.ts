import { join } from "node:path";
import { unlessEmpty } from "../../../core/messages/full-picture";
import { type Body, type Frame, mapTexts, type Picture } from "../../../core/messages/picture";
import { activity } from "../../activity/activity";
import { withoutInlineData } from "../render/inline-data";
import { emptyViewOf, isList, selectionOf } from "../render/list";
import { conceal } from "./concealed";
import { Gallery } from "./gallery";
import { paintList } from "./paint-list";
import { type Canvas, paintDetail, paintForm } from "./paint";
import { paintMenu } from "./paint-menu";
import { paintPanel } from "./paint-panel";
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
  const { view, limit, offset, run, screen } = stage;
  const paint = view && PAINTERS[view.type];
  const status: Frame = {
    stillLoading: stage.isStillLoading || undefined,
    stillRunning: stage.isStillLoading ? undefined : unlessEmpty(activity.outlook.background),
    finished: (stage.hasLeft && !stage.isStillLoading) || undefined,
  };
  const toastActions = unlessEmpty(screen.actionsOfToast(stage.toast).choices.map(({ id, title }) => id ?? title));
  if (!paint) return { view: "none", ...status, toastActions };

  // First, since rows whose titles are redacted need ids.
  conceal(run, isList(view) ? [view, selectionOf(view)?.node ?? emptyViewOf(view)] : [view]);
  const canvas = { run, screen, limit, offset, gallery, assets: join(run.job.extension.folder, "assets") };
  const body = paint(view, canvas);
  // In the order in which a client reads it.
  const head = { view: body.view, ...status, title: textOf(view.props.navigationTitle ?? view.props.title) };
  const picture = {
    ...head,
    ...body,
    ...(!isList(view) && paintPanel(view, screen.actionsOfView(view).choices, true, canvas)),
    toastActions,
    images: unlessEmpty(gallery.captions.slice(0, limit)),
  };
  return mapTexts(picture, withoutInlineData);
}
