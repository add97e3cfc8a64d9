import type { JsonObject } from "../../../core/util/json";
import { fieldState, setValue } from "../render/fields";
import { deselect, search } from "../render/list";
import type { Stage } from "../render/stage";
import { slotOf, type ViewNode } from "../render/tree";
import { wouldSubmit } from "./find-action";
import { fillIn, parseOrSearch, refuseWhileLoading } from "./form";
import { click, runAction } from "./run-action";
import { listOn, pickItem } from "./selection";

export interface Step {
  pop?: boolean;
  dropdown?: string;
  search?: string;
  item?: string;
  values?: JsonObject;
  action?: string;
}

/** Carries out the parts of a step in the order above. The view settles after each. */
export function runStep(stage: Stage, step: Step): Promise<void> {
  // An action that has pushed a view may still edit its row, until that is on top again.
  return carryOut(stage, step).finally(() => stage.screen.rows.touch());
}

async function carryOut(stage: Stage, step: Step): Promise<void> {
  const { dropdown, search: text, item, values, action } = step;
  if (step.pop) await goBack(stage);
  if (dropdown !== undefined || text !== undefined) stage.screen.release();
  await narrow(stage, step);

  const entry = item ?? action;
  if (stage.view?.type === "Menu" && entry !== undefined) {
    if (values || (action ?? entry) !== entry) throw new Error('A menu\'s entry is clicked with "item" alone.');
    return click(stage, entry);
  }
  if (item !== undefined) await pickItem(stage, item);
  const fillsIn = stage.view?.type === "Form" || action === undefined;
  // Before the values, each of which would wait for the form again.
  if (action !== undefined && wouldSubmit(stage, action)) refuseWhileLoading(stage);
  if (values && fillsIn) await fillIn(stage, values);
  if (action !== undefined) await runAction(stage, action, fillsIn ? {} : (values ?? {}));
}

export async function narrow(stage: Stage, { dropdown, search: text }: Step): Promise<void> {
  if (dropdown !== undefined) await pickFromDropdown(stage, dropdown);
  if (text !== undefined) await stage.act(() => search(listOn(stage, "search"), text));
}

function goBack(stage: Stage): Promise<void> {
  if (stage.depth === 1) throw new Error("This is the first view, so there is none to go back to.");
  return stage.act(() => stage.pop());
}

async function pickFromDropdown(stage: Stage, wanted: string): Promise<void> {
  const find = (): ViewNode => {
    const dropdown = slotOf(listOn(stage, "dropdown"), "searchBarAccessory");
    if (!dropdown) throw new Error("This view has no dropdown.");
    return dropdown;
  };
  const value = await parseOrSearch(stage, find, wanted);
  const dropdown = find();
  deselect(listOn(stage, "dropdown"));
  fieldState(dropdown).isEntered = true;
  stage.defaults.stored.write(dropdown, value);
  await stage.act(() => setValue(dropdown, value));
}
