import type { Notice } from "../../../core/messages/job";
import type { Run } from "../../shim/run";
import { usageOf } from "../../shim/usage";
import { fieldState, valueOf } from "../render/fields";
import { isList, searchTextOf } from "../render/list";
import type { Screen } from "../render/screen";
import type { Stage } from "../render/stage";
import { slotOf } from "../render/tree";
import { findAction, hasAction } from "./find-action";
import { pickItem } from "./selection";
import type { Step } from "./step";

/** Why no step may follow one that has just run, if there is a reason. `before` was on show when that began. */
export function setbackOf({ journal }: Run, before: Notice | undefined, step?: Step): string | undefined {
  if (journal.declined !== undefined) return `The user declined "${journal.declined}".`;
  const last = journal.lastShown;
  if (!step || last === before || last?.kind !== "failure") return undefined;
  const mayHaveActed = step.action !== undefined || step.item !== undefined;
  // Some commands use a failure toast only for its colour.
  const caveat = mayHaveActed ? " Its action ran, and may have had its effect: check before you repeat it." : "";
  return `The step before it ended on a failure: ${last.text.replace(/\.?$/, ".")}${caveat}`;
}

/** Whether an opening has only warmed the Cache. What it has stored may be a count or a list, which would grow twice. */
export function isWorthRepeating({ run, hasLeft, ending }: Stage): boolean {
  const hasStored = [...usageOf(run).touches.values()].some(
    ({ store, verb, holdsInput }) =>
      (verb === "write" || verb === "remove") && (store === "LocalStorage" || holdsInput),
  );
  const isSeen = !run.job.isSignIn && !run.job.launch?.isBackground && !hasLeft;
  return run.warmth.isWorthRepeating && !hasStored && isSeen && ending !== "overdue";
}

/** In a window that has closed, whether the step needs the command to be started afresh. Throws if that is no help. */
export async function needsFreshStart(stage: Stage, step: Step): Promise<boolean> {
  const { item, action, values, search, dropdown } = step;
  const narrows = search !== undefined || dropdown !== undefined;
  if (stage.view?.type !== "Menu") {
    if (!narrows && (await actsOnWhatWasShown(stage, step))) return false;
    if (item === undefined && (action !== undefined || values)) {
      throw new Error(
        'The command has closed its window, so this view is stale and nothing ran. Name the "item" with the action, or call without "handle" to open it afresh.',
      );
    }
  }
  if (!stage.isHandling) return true;
  throw new Error("The command has closed its window and is still busy, so nothing ran. Send the step again later.");
}

/** The search and the dropdown's value that a fresh start has to be given, to show the same rows. */
export function narrowingOf({ view, depth }: Stage): Step {
  if (!isList(view) || depth > 1) return {};
  const dropdown = slotOf(view, "searchBarAccessory");
  return {
    dropdown: dropdown && fieldState(dropdown).isEntered ? String(valueOf(dropdown)) : undefined,
    search: searchTextOf(view) || undefined,
  };
}

/** Throws if the step may be meant for `seen`, which is no longer on top. */
export function checkScreen(stage: Stage, seen: Screen, { item }: Step): void {
  if (stage.screen === seen || (item !== undefined && !seen.rows.knows(item))) return;
  throw new Error(
    "The view that this step was meant for is no longer on show, so nothing ran. Look at the view again.",
  );
}

/** Copy, Open and a toast's actions do not depend on the command's state. */
async function actsOnWhatWasShown(stage: Stage, { item, action }: Step): Promise<boolean> {
  if (action === undefined) return false;
  if (item !== undefined && (await pickItem(stage, item).catch(() => "missing"))) return false;
  if (!hasAction(stage, action)) return false;
  const { choice, isOfToast = false } = findAction(stage, action);
  return isOfToast || choice.node.props.actsOn !== undefined;
}
