import type { JsonObject } from "../../../core/util/json";
import { activity } from "../../activity/activity";
import { usageOf } from "../../shim/usage";
import { conceal, SECRET_TITLE } from "../picture/concealed";
import { allItemsOf, emptyViewOf, isList } from "../render/list";
import type { Stage } from "../render/stage";
import { fire } from "../render/tree";
import { findAction, type Found, openSubmenu, openSubmenus, wouldSubmit } from "./find-action";
import { checkForm, restoreTyped, submit, typedInto } from "./form";
import { checkImplied, returnToImplied } from "./selection";

/** Runs an action of the selected item, the view or the toast. */
export async function runAction(stage: Stage, wanted: string, values: JsonObject): Promise<void> {
  const find = async (): Promise<Found> => {
    await returnToImplied(stage);
    await openSubmenus(stage, wanted);
    if (wouldSubmit(stage, wanted)) await restoreTyped(stage);
    const found = findAction(stage, wanted);
    if (found.row) {
      checkImplied(stage, found.row);
      stage.screen.rows.confirm(found.row);
      stage.screen.implied = found.row;
    }
    if (wouldSubmit(stage, wanted)) checkForm(stage);
    return found;
  };
  const first = await find();
  const { node, title, folded } = first.choice;
  if (node.type === "Submenu") {
    if (node.props.onOpen || folded) return openSubmenu(stage, node);
    throw new Error(`"${title}" is a submenu with no entries, so nothing ran.`);
  }
  const unused = Object.keys(values).find((name) => name !== node.props.takes);
  if (unused)
    throw new Error(`"${title}" takes no value "${unused}". If it opens a form, fill that in in the next step.`);

  const found = await announce(stage, first, find);
  const { view, screen, depth } = stage;
  const { choice, row } = found;
  const isBuiltIn = choice.node.props.actsOn !== undefined;
  if (row && !isBuiltIn) screen.rows.touch(row);
  await (wouldSubmit(stage, wanted)
    ? submit(stage, choice.node)
    : stage.perform(() => fire(choice.node, "perform", values)));
  if (view) typedInto(view).clear();
  if (stage.depth <= depth) await seeThrough(stage, title, !isBuiltIn);
  // The action may have renamed its row, or have filled a list that was empty.
  screen.implied = (row && screen.rows.follow(row)) ?? screen.implied ?? undefined;
}

export async function click(stage: Stage, wanted: string): Promise<void> {
  const { screen } = stage;
  const find = async (): Promise<Found> => {
    const choice = screen.rows.choose("item", wanted, stage.view ? screen.entriesOf(stage.view) : []);
    if (!choice.node.props.onAction) throw new Error(`"${choice.title}" is a label, and cannot be clicked.`);
    screen.rows.confirm(choice);
    return { choice };
  };
  const { choice } = await announce(stage, await find(), find);
  screen.rows.touch(choice);
  await stage.perform(() => fire(choice.node, "onAction", { type: "left-click" }));
  await seeThrough(stage, choice.title, true);
}

/** Gets the bridge's leave. That may take the user a while, so the action is looked up again if the view has moved. */
async function announce(stage: Stage, found: Found, find: () => Promise<Found>): Promise<Found> {
  const { run, screen, commits } = stage;
  const { choice, row } = found;
  concealSecrets(stage);
  usageOf(run).isActionSecret = SECRET_TITLE.test(choice.title);
  const isDestructive = choice.node.props.style === "destructive";
  const action = { action: choice.title, item: row?.title, isDestructive, serial: ++run.actionsBegun };
  await run.request("begin", { kind: "step", step: run.step, ...action });
  if (stage.commits === commits) return found;

  await stage.settle();
  const again = stage.screen === screen ? await find() : undefined;
  if (!again || !again.row !== !row)
    throw new Error(`The view changed just before "${choice.title}", so that did not run.`);
  concealSecrets(stage);
  return again;
}

/** Any action may copy, paste or show what another one conceals. */
function concealSecrets({ view, run }: Stage): void {
  conceal(run, isList(view) ? [view, emptyViewOf(view), ...allItemsOf(view).map(({ node }) => node)] : [view]);
}

async function seeThrough(stage: Stage, title: string, mayChangeView: boolean): Promise<void> {
  const { run } = stage;
  // A form that is still on show looks as if it had not been sent.
  if (stage.ending === "overdue") {
    const wayOn = run.job.handle ? " To see how it ends, call with the handle and no steps." : "";
    run.note(`"${title}" has been started, and the view is still busy. Do not run it again.${wayOn}`);
  }
  if (!mayChangeView) return;
  // A view that polls shows what an action has done only after its next tick.
  activity.timers.awaitClocks();
  if (!stage.isStillLoading && activity.timers.isDueSoon) await stage.settle();
}
