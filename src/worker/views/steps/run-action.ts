import type { JsonObject } from "../../../core/util/json";
import { activity } from "../../activity/activity";
import { type Choice, choicesOf, PATH_SEPARATOR, submenusTo, toastChoicesOf } from "../render/actions";
import { choose, matchesOf } from "../names/choose";
import { unfold } from "../picture/folds";
import { checkForm, submit, typedInto } from "./form";
import { chosenOf, emptyViewOf, hasLostSelection, isList, selectionOf } from "../render/list";
import type { Stage } from "../render/stage";
import { fire, slotOf, textOf, type ViewNode } from "../render/tree";

/** Runs an action of the selected item, the view or the toast. `namesItem`: the same step selected the item. */
export async function runAction(stage: Stage, wanted: string, values: JsonObject, namesItem: boolean): Promise<void> {
  if (unfold(panelOn(stage), wanted)) return;
  await openSubmenus(stage, wanted);
  const { view, run, depth } = stage;
  const owner = ownerOn(stage);
  const own = choicesOn(stage);
  const isOwn = matchesOf(wanted, own).length > 0;
  const { node, title } = choose("action", wanted, isOwn ? own : [...own, ...toastChoicesOf(stage.toast)]);
  if (isOwn && isList(view) && owner?.type === "Item") checkSelection(stage, view, namesItem);
  if (node.type === "Submenu") {
    if (node.props.onOpen) return open(stage, node);
    throw new Error(`"${title}" is a submenu with no entries, so nothing ran.`);
  }

  const unused = Object.keys(values).find((name) => name !== node.props.takes);
  if (unused)
    throw new Error(`"${title}" takes no value "${unused}". If it opens a form, fill that in in the next step.`);
  // A copy, since the list may be refreshed while the user is asked, and this node be given to another item.
  const action = { ...node };
  const submits = node.props.submits && view?.type === "Form";
  if (submits) checkForm(view);
  if (node.props.style === "destructive") {
    const details = [`In ${run.job.entry.title}`, textOf(owner?.props.title) ?? []].flat();
    const isConfirmed = await run.request("confirm", { title: `${title}?`, details, isDestructive: true });
    if (!isConfirmed) throw new Error(`The user declined, so "${title}" did not run.`);
  }
  await (submits ? submit(stage, action) : stage.act(() => fire(action, "perform", values)));
  if (view) typedInto(view).clear();
  if (stage.depth > depth) return;
  noteIfUnfinished(stage, title);
  if (node.props.actsOn === undefined) await watchClocks(stage);
}

/** A form that is still on show looks as if it had not been sent. */
export function noteIfUnfinished({ run, ending }: Stage, title: string): void {
  if (ending !== "overdue") return;
  const wayOn = run.job.handle ? " To see how it ends, call with the handle and no steps." : "";
  run.note(`"${title}" has been started, and the view is still busy. Do not run it again.${wayOn}`);
}

/** A view that polls shows what an action has done only after its next tick. */
export async function watchClocks(stage: Stage): Promise<void> {
  activity.timers.awaitClocks();
  if (!stage.isStillLoading && activity.timers.isDueSoon) await stage.settle();
}

function checkSelection(stage: Stage, list: ViewNode, namesItem: boolean): void {
  if (hasLostSelection(list) || (namesItem && selectionOf(list) !== chosenOf(list))) {
    throw new Error('The selection has moved to another item, so no action ran. Name the "item" with the action.');
  }
  if (!namesItem && stage.ending === "overdue") {
    throw new Error('The list is still loading, so no action ran on its first item. Name the "item" with the action.');
  }
}

async function openSubmenus(stage: Stage, path: string): Promise<void> {
  for (let depth = 0; ; depth++) {
    const submenus = submenusTo(path, panelOn(stage));
    const submenu = submenus[depth];
    if (!submenu) return;
    if (!submenu.node.value) await open(stage, submenu.node);

    const rest = path.slice(submenu.title.length + PATH_SEPARATOR.length);
    const isMissing = !rest.includes(PATH_SEPARATOR) && matchesOf(path, choicesOn(stage)).length === 0;
    if (isMissing) await stage.act(() => fire(submenu.node, "onSearchTextChange", rest));
  }
}

function open(stage: Stage, submenu: ViewNode): Promise<void> {
  submenu.value = true;
  return stage.act(() => fire(submenu, "onOpen"));
}

function ownerOn({ view }: Stage): ViewNode | undefined {
  return isList(view) ? (selectionOf(view)?.node ?? emptyViewOf(view) ?? view) : view;
}

function panelOn(stage: Stage): ViewNode | undefined {
  return slotOf(ownerOn(stage), "actions") ?? slotOf(stage.view, "actions");
}

function choicesOn(stage: Stage): Choice[] {
  return choicesOf(panelOn(stage));
}
