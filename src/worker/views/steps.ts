import { messageOf } from "../../core/util/errors";
import type { JsonObject } from "../../core/util/json";
import { choicesOf, PATH_SEPARATOR } from "./actions";
import { choose } from "./choose";
import { enter, fieldsOf, valuesOf } from "./fields";
import { emptyViewOf, isList, itemsOf, type ListItem, search, select, selectionOf } from "./list";
import type { Stage } from "./stage";
import { fire, slotOf, textOf, type ViewNode } from "./tree";

export interface Step {
  pop?: boolean;
  dropdown?: string;
  search?: string;
  item?: string;
  values?: JsonObject;
  action?: string;
}

/** Carries out the parts of a step in the order above. The view settles after each. */
export async function runStep(stage: Stage, step: Step): Promise<void> {
  if (step.pop) await goBack(stage);
  if (step.dropdown !== undefined) await pickFromDropdown(stage, step.dropdown);
  if (step.search !== undefined) await stage.settle(search(listOn(stage, "search"), step.search));
  const item = step.item === undefined ? undefined : await pickItem(stage, step.item);
  if (step.values && (stage.view?.type === "Form" || step.action === undefined)) await fillIn(stage, step.values);
  if (step.action !== undefined) await runAction(stage, step.action, step.values ?? {}, item);
}

function goBack(stage: Stage): Promise<void> {
  if (stage.depth === 1) throw new Error("This is the first view, so there is none to go back to.");
  return stage.settle(stage.pop());
}

function pickFromDropdown(stage: Stage, wanted: string): Promise<void> {
  const dropdown = slotOf(listOn(stage, "dropdown"), "searchBarAccessory");
  if (!dropdown) throw new Error("This view has no dropdown.");
  return stage.settle(enter(dropdown, wanted));
}

async function pickItem(stage: Stage, wanted: string): Promise<ViewNode | undefined> {
  if (stage.view?.type === "Menu") {
    const { node, title } = choose("item", wanted, choicesOf(stage.view));
    if (!node.props.onAction) throw new Error(`"${title}" is a label, and cannot be clicked.`);
    return void (await stage.settle(fire(node, "onAction", { type: "left-click" })));
  }
  const list = listOn(stage, "item");
  const item = choose("item", wanted, itemsOf(list));
  select(list, item);
  await stage.settle();

  // The list may have changed meanwhile, and an action must never land on another item.
  const current = choose("item", wanted, itemsOf(listOn(stage, "item")));
  return current.node === item.node ? item.node : reselect(stage, current);
}

async function reselect(stage: Stage, item: ListItem): Promise<ViewNode> {
  select(listOn(stage, "item"), item);
  await stage.settle();
  return item.node;
}

async function fillIn(stage: Stage, values: JsonObject): Promise<void> {
  // One by one, since a value can bring up the next field.
  for (const [id, given] of Object.entries(values)) {
    if (stage.view?.type !== "Form") throw new Error('"values" needs a form, or an "action" that takes them.');
    const { node } = choose("field", id, fieldsOf(stage.view));
    if (node.type === "PasswordField") stage.run.link.conceal(String(given));
    try {
      await stage.settle(enter(node, given));
    } catch (error) {
      throw new Error(`Field "${id}": ${messageOf(error)}`);
    }
    fire(node, "onBlur", { type: "blur", target: { id: node.props.id, value: node.value } });
  }
  await stage.settle();
}

async function runAction(stage: Stage, wanted: string, values: JsonObject, item?: ViewNode): Promise<void> {
  const { view, run } = stage;
  const owner = item ?? (isList(view) ? (selectionOf(view, itemsOf(view))?.node ?? emptyViewOf(view) ?? view) : view);
  const panel = (): ViewNode | undefined => slotOf(owner, "actions") ?? slotOf(view, "actions");

  const closed = choicesOf(panel()).find(
    ({ node, title }) => node.type === "Submenu" && wanted.startsWith(title + PATH_SEPARATOR),
  );
  if (closed) await stage.settle(fire(closed.node, "onOpen"));
  const { node, title } = choose("action", wanted, choicesOf(panel()));
  if (node.type === "Submenu") return stage.settle(fire(node, "onOpen"));

  if (node.props.style === "destructive") {
    const details = [`In ${run.job.entry.title}`, textOf(owner?.props.title) ?? []].flat();
    const isConfirmed = await run.request("confirm", { title: `${title}?`, details, isDestructive: true });
    if (!isConfirmed) throw new Error(`The user declined, so "${title}" did not run.`);
  }
  if (!node.props.submits || !view) return stage.settle(fire(node, "perform", values));

  const submitted = Promise.resolve(fire(node, "perform", valuesOf(view)));
  await stage.settle(
    submitted.then((result) => result === false && run.report("failure", "The form was not accepted.")),
  );
}

function listOn({ view }: Stage, part: keyof Step): ViewNode {
  if (isList(view)) return view;
  throw new Error(`"${part}" needs a list or a grid, and the view is ${view ? `a ${view.type}` : "empty"}.`);
}
