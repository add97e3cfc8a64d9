import { messageOf } from "../../../core/util/errors";
import type { JsonObject } from "../../../core/util/json";
import { choicesOf } from "../render/actions";
import { choose, matchesOf } from "../names/choose";
import { fieldsOf, fieldState, setValue } from "../render/fields";
import { fillIn, parseOrSearch } from "./form";
import { chosenOf, deselect, hasMorePages, isList, itemsOf, Pager, search, searchTextOf, select } from "../render/list";
import { noteIfUnfinished, runAction, watchClocks } from "./run-action";
import type { Stage } from "../render/stage";
import { fire, slotOf, type ViewNode } from "../render/tree";

export interface Step {
  pop?: boolean;
  dropdown?: string;
  search?: string;
  item?: string;
  values?: JsonObject;
  action?: string;
}

/** How far a list is paged on in search of an item. */
const MAX_PAGES = 20;

/** Carries out the parts of a step in the order above. The view settles after each. */
export async function runStep(stage: Stage, step: Step): Promise<void> {
  const { dropdown, search: text, item, values, action } = step;
  if (step.pop) await goBack(stage);
  if (dropdown !== undefined) await pickFromDropdown(stage, dropdown);
  if (text !== undefined) await stage.act(() => search(listOn(stage, "search"), text));

  const entry = item ?? action;
  if (stage.view?.type === "Menu" && entry !== undefined) {
    if (values || (action ?? entry) !== entry) throw new Error('A menu\'s entry is clicked with "item" alone.');
    return click(stage, entry);
  }
  if (item !== undefined) await pickItem(stage, item);
  const fillsIn = stage.view?.type === "Form" || action === undefined;
  if (values && fillsIn) await fillIn(stage, values);
  if (action !== undefined) await runAction(stage, action, fillsIn ? {} : (values ?? {}), item !== undefined);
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

async function click(stage: Stage, wanted: string): Promise<void> {
  const { node, title } = choose("item", wanted, choicesOf(stage.view));
  if (!node.props.onAction) throw new Error(`"${title}" is a label, and cannot be clicked.`);
  await stage.act(() => fire(node, "onAction", { type: "left-click" }));
  noteIfUnfinished(stage, title);
  await watchClocks(stage);
}

async function pickItem(stage: Stage, wanted: string): Promise<void> {
  const list = (): ViewNode => listOn(stage, "item");
  const isMissing = (): boolean => matchesOf(wanted, itemsOf(list())).length === 0;
  const pager = new Pager();
  for (let pages = 0, isGrowing = true; isGrowing && pages < MAX_PAGES && isMissing(); pages++) {
    await stage.act(() => (isGrowing = pager.fill(list(), Infinity)));
    isGrowing &&= !stage.isStillLoading;
  }

  // Selecting can change or replace the list, and an action must never land on another item.
  for (let attempt = 0; attempt < 2; attempt++) {
    try {
      select(list(), choose("item", wanted, itemsOf(list())));
    } catch (error) {
      throw new Error(messageOf(error) + (isMissing() ? whatIsUnseen(stage, list()) : ""));
    }
    await stage.act(() => {});
    if (chosenOf(list())) return;
  }
  throw new Error(`The list changes whenever "${wanted}" is selected, so it could not be selected.`);
}

function whatIsUnseen(stage: Stage, list: ViewNode): string {
  if (stage.isStillLoading) return " The list is still loading.";
  if (hasMorePages(list)) return ' The list has more pages: narrow it with "search", or go on with "offset".';
  if (searchTextOf(list)) return ' These are the matches of the present "search".';
  return list.props.onSearchTextChange ? ' The command may show more when it is given a "search".' : "";
}

function listOn({ view }: Stage, part: keyof Step): ViewNode {
  if (isList(view)) return view;
  const fields = view?.type === "Form" ? fieldsOf(view).map(({ id }) => id) : [];
  const hint = fields.length > 0 ? ` Its fields take "values": ${fields.join(", ")}.` : "";
  throw new Error(`"${part}" needs a list or a grid, and the view is ${view ? `a ${view.type}` : "empty"}.${hint}`);
}
