import type { JsonObject } from "../../core/util/json";
import { parseDate } from "../shim/components/actions";
import { absolutePath } from "../shim/files";
import { type Candidate, choose } from "./choose";
import { findAll, fire, textOf, type ViewNode } from "./tree";

export interface Field extends Candidate {
  id: string;
  node: ViewNode;
}

interface FieldType {
  name: string;
  empty(): unknown;
  /** The value that Raycast would give for what a client sent. */
  parse(given: unknown, field: ViewNode): unknown;
}

const text = { empty: () => "", parse: asText };

export const FIELD_TYPES: Record<string, FieldType> = {
  TextField: { name: "text", ...text },
  TextArea: { name: "textarea", ...text },
  PasswordField: { name: "password", ...text },
  Checkbox: { name: "checkbox", empty: () => false, parse: asBoolean },
  DatePicker: { name: "date", empty: () => null, parse: (given) => (given === null ? null : parseDate(asText(given))) },
  Dropdown: { name: "dropdown", empty: () => "", parse: asOption },
  TagPicker: {
    name: "tags",
    empty: () => [],
    parse: (given, field) => [given].flat().map((one) => asOption(one, field)),
  },
  FilePicker: { name: "files", empty: () => [], parse: (given) => [given].flat().map(asText).map(absolutePath) },
};

export function fieldsOf(form: ViewNode): Field[] {
  return findAll(form, ...Object.keys(FIELD_TYPES)).map((node) => ({
    node,
    id: String(node.props.id),
    title: textOf(node.props.title) ?? textOf(node.props.label) ?? "",
  }));
}

export function optionsOf(field: ViewNode): (Candidate & { id: string })[] {
  return findAll(field, "Option").map(({ props }) => ({ id: String(props.value), title: textOf(props.title) ?? "" }));
}

export function valueOf({ type, props, value }: ViewNode): unknown {
  const held = [props.value, value, props.defaultValue].find((candidate) => candidate !== undefined);
  return held ?? FIELD_TYPES[type]?.empty();
}

export function valuesOf(form: ViewNode): JsonObject {
  return Object.fromEntries(fieldsOf(form).map(({ id, node }) => [id, valueOf(node)]));
}

export function enter(field: ViewNode, given: unknown): unknown {
  field.value = FIELD_TYPES[field.type]?.parse(given, field);
  return fire(field, "onChange", field.value);
}

/** Raycast starts a dropdown on its value, its default or its first item, and tells the command. True if it did so now. */
export function chooseDefaults(view: ViewNode): boolean {
  const untouched = findAll(view, "Dropdown").filter((node) => node.value === undefined && optionsOf(node).length > 0);
  for (const dropdown of untouched) {
    const options = optionsOf(dropdown);
    const wanted = valueOf(dropdown);
    // The option with the wanted value may be yet to load.
    dropdown.value = wanted || options.some(({ id }) => id === "") ? wanted : options[0]?.id;
    if (dropdown.value !== dropdown.props.value) fire(dropdown, "onChange", dropdown.value);
  }
  return untouched.length > 0;
}

function asText(given: unknown): string {
  if (typeof given !== "string" && typeof given !== "number") throw new Error("Expected text.");
  return String(given);
}

function asBoolean(given: unknown): boolean {
  if (!["true", "false"].includes(String(given))) throw new Error("Expected true or false.");
  return String(given) === "true";
}

function asOption(given: unknown, field: ViewNode): string {
  return choose("option", asText(given), optionsOf(field)).id;
}
