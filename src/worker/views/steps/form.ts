import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../../../core/util/errors";
import type { JsonObject } from "../../../core/util/json";
import { clip } from "../../../core/util/text";
import { activity } from "../../activity/activity";
import { choose, matchesOf } from "../names/choose";
import { type Field, fieldsOf, fieldState, optionsOf, parse, setValue, valueOf, valuesOf } from "../render/fields";
import type { Stage } from "../render/stage";
import { fire, stateKeeper, textOf, type ViewNode } from "../render/tree";

/** What a client gave for a field, and what the field made of it. */
interface Entry {
  id: string;
  given: unknown;
  held: unknown;
}

/** What earlier steps have entered into a form, since its last action. */
export const typedInto = stateKeeper(() => new Map<string, Entry>());

/** Enters the values from the top of the form down, since one can bring up the next field or its options. */
export async function fillIn(stage: Stage, values: JsonObject): Promise<void> {
  const waiting = new Map(Object.entries(values));
  const entries: Entry[] = [];
  while (waiting.size > 0) {
    const fields = fieldsOf(formOn(stage));
    const place = (name: string): number => {
      const [field] = matchesOf(name, fields);
      return field ? fields.indexOf(field) : fields.length;
    };
    const name = [...waiting.keys()].reduce((first, other) => (place(other) < place(first) ? other : first));
    entries.push(await enter(stage, choose("field", name, fields), waiting.get(name)));
    waiting.delete(name);
  }
  if (stage.view?.type === "Form") await restoreTyped(stage, entries);
}

/** Enters again what the command has overwritten since it was typed, as when its data came late. */
export async function restoreTyped(stage: Stage, entries: Entry[] = []): Promise<void> {
  for (const id of await keep(stage, entries))
    stage.run.report("effect", `The command replaced the value that an earlier step gave "${id}".`);
}

/** Conceals what any of the steps has for a password field of this form, in case they fail before they get there. */
export function concealPasswords({ view, run }: Stage, steps: { values?: JsonObject }[]): void {
  const fields = view?.type === "Form" ? fieldsOf(view) : [];
  for (const [name, value] of steps.flatMap(({ values = {} }) => Object.entries(values)))
    if (matchesOf(name, fields).some(({ node }) => node.type === "PasswordField")) run.conceal(String(value));
}

export function isUnsubmitted({ view }: Stage): boolean {
  return view?.type === "Form" && typedInto(view).size > 0;
}

/** Picks an option as a user would, who types its name first where the command searches for the options. */
export async function parseOrSearch(stage: Stage, find: () => ViewNode, given: unknown): Promise<unknown> {
  const field = find();
  if (field.props.onSearchTextChange && matchesOf(String(given), optionsOf(field)).length === 0) {
    await stage.act(() => fire(field, "onSearchTextChange", String(given)));
  }
  return parse(find(), given);
}

/** Raycast does not submit a form while a field shows an error. One that is loading may still lack the record's data. */
export function checkForm(stage: Stage): void {
  const form = formOn(stage);
  refuseWhileLoading(stage);
  const errors = errorsOf(form);
  if (errors) throw new Error(`The form was not submitted, since it shows errors. ${errors}`);
}

export async function submit(stage: Stage, action: ViewNode): Promise<void> {
  const form = formOn(stage);
  const values = valuesOf(form);
  const fields = fieldsOf(form);
  let isRejected = false;
  await stage.perform(async () => {
    isRejected = (await fire(action, "perform", values)) === false;
    if (isRejected) stage.run.report("failure", "The form was not accepted.");
    else for (const { id, node } of fields) stage.defaults.stored.write(node, values[id]);
  });
  const raised = !isRejected && stage.view === form && errorsOf(form);
  if (raised) stage.run.report("failure", `The form now shows errors. ${raised}`);
}

/** Some forms say for ever that they are loading. So a later call may submit one that has nothing under way. */
export function refuseWhileLoading({ run, screen, ending, isHandling }: Stage): void {
  if (ending === "settled") return;
  const isIdle = !isHandling && activity.outlook.background.every((kind) => kind === "timer");
  if (screen.wasLeftLoading === "refused" ? isIdle : screen.wasLeftLoading && ending === "stuck") return;
  screen.wasLeftLoading = "refused";
  const wayOn = run.job.handle
    ? "Look at it with the handle, and send the step again if it is complete."
    : "Try again.";
  throw new Error(`The form is still loading, so it was not submitted: its fields may lack their data. ${wayOn}`);
}

async function enter(stage: Stage, { id }: Pick<Field, "id">, given: unknown): Promise<Entry> {
  // Looked up each time, since a render may have replaced it.
  const find = (): ViewNode => choose("field", id, fieldsOf(formOn(stage))).node;
  const isSecret = find().type === "PasswordField";
  if (isSecret) stage.run.conceal(String(given));
  try {
    const value = await parseOrSearch(stage, find, given);
    const before = valueOf(find());
    const wasLoading = stage.isStillLoading;
    fieldState(find()).isEntered = true;
    await stage.act(() => setValue(find(), value));
    // The record has arrived meanwhile, and may have been put over it.
    if (wasLoading && !stage.isStillLoading) return await enter(stage, { id }, given);

    const field = fieldsOf(stage.view ?? find()).find((other) => other.id === id)?.node;
    if (!field) return { id, given, held: value };
    field.value ??= value;
    const blur = { type: "blur", target: { id, value: valueOf(field) } };
    if (field.props.onBlur) await stage.act(() => fire(field, "onBlur", blur));

    const held = valueOf(field);
    if (isDeepStrictEqual(held, value)) return { id, given, held };
    const reason = textOf(field.props.error) ?? "";
    if (isDeepStrictEqual(held, before)) throw new Error(`The command did not take this value. ${reason}`.trim());
    const outcome = isSecret ? "" : ` to ${clip(JSON.stringify(held), 200)}`;
    stage.run.report("effect", `The command changed the value of "${id}"${outcome}.`);
    return { id, given, held };
  } catch (error) {
    throw new Error(`Field "${id}": ${messageOf(error)}`);
  }
}

/** Enters again what the command overwrote in answer to another field. Gives earlier steps' fields that stay so. */
async function keep(stage: Stage, entries: Entry[]): Promise<string[]> {
  const typed = typedInto(formOn(stage));
  entries.forEach(({ id }) => typed.delete(id));
  const overwritten = ({ id, held }: Entry): Field | undefined =>
    fieldsOf(formOn(stage)).find((field) => field.id === id && !isDeepStrictEqual(valueOf(field.node), held));

  const restore = async (entry: Entry): Promise<void> => {
    const field = overwritten(entry);
    if (field) Object.assign(entry, await enter(stage, field, entry.given));
  };

  // An earlier choice may no longer be on offer.
  for (const entry of typed.values()) await restore(entry).catch(() => {});
  for (const entry of [...entries, ...entries]) await restore(entry);
  const lost = entries.find(overwritten);
  if (lost) throw new Error(`The command overwrites "${lost.id}" when another of these fields is set. Leave one out.`);

  const dropped = [...typed.values()].filter(overwritten).map(({ id }) => id);
  dropped.forEach((id) => typed.delete(id));
  entries.forEach((entry) => typed.set(entry.id, entry));
  return dropped;
}

function errorsOf(form: ViewNode): string {
  const failing = fieldsOf(form).filter(({ node }) => textOf(node.props.error));
  return failing.map(({ id, node }) => `Field "${id}": ${textOf(node.props.error)}`).join("; ");
}

function formOn({ view }: Stage): ViewNode {
  if (view?.type !== "Form") throw new Error('"values" needs a form, or an "action" that takes them.');
  return view;
}
