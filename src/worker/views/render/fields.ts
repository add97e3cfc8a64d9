import { statSync } from "node:fs";
import { mayBeRounded, parseExactly } from "../../../core/util/exact-json";
import type { JsonObject } from "../../../core/util/json";
import { parseDate } from "../../shim/components/dates";
import { absolutePath } from "../../shim/files";
import { type Candidate, choose } from "../names/choose";
import { findAll, fire, stateKeeper, textOf, type ViewNode } from "./tree";

export interface Field extends Candidate {
  id: string;
  node: ViewNode;
}

interface FieldType {
  name: string;
  empty(): unknown;
  /** The value that Raycast would give for what a client sent. Throws for what a user could not enter. */
  parse(given: unknown, field: ViewNode): unknown;
}

export const FIELD_TYPES: Record<string, FieldType> = {
  TextField: { name: "text", empty: () => "", parse: asText },
  TextArea: { name: "textarea", empty: () => "", parse: asText },
  PasswordField: { name: "password", empty: () => "", parse: asText },
  Checkbox: { name: "checkbox", empty: () => false, parse: asBoolean },
  DatePicker: {
    name: "date",
    empty: () => null,
    parse: (given, { props }) => (given === null || given === "" ? null : parseDate(asText(given), props)),
  },
  Dropdown: { name: "dropdown", empty: () => "", parse: asOption },
  TagPicker: {
    name: "tags",
    empty: () => [],
    parse: (given, field) => [...new Set(asList(given).map((one) => asOption(one, field)))],
  },
  FilePicker: { name: "files", empty: () => [], parse: asFiles },
};

/** `initial` is what the field held when it appeared. */
export const fieldState = stateKeeper<{ initial?: unknown; isEntered?: boolean }>(() => ({}));

export function fieldsOf(form: ViewNode): Field[] {
  return findAll(form, ...Object.keys(FIELD_TYPES)).map((node) => ({
    node,
    id: String(node.props.id),
    title: textOf(node.props.title) ?? textOf(node.props.label) ?? "",
  }));
}

/** One that is listed twice, as under "Recent" and "All", counts once. */
export function optionsOf(field: ViewNode): (Candidate & { id: string })[] {
  const titles = new Map(findAll(field, "Option").map(({ props }) => [String(props.value), textOf(props.title)]));
  return [...titles].map(([id, title = ""]) => ({ id, title }));
}

/** A `value` that the command has no `onChange` for is only where the field starts. */
export function valueOf({ type, props, value }: ViewNode): unknown {
  const sources = props.onChange ? [props.value, value] : [value, props.value];
  return [...sources, props.defaultValue].find((source) => source !== undefined) ?? FIELD_TYPES[type]?.empty();
}

export function valuesOf(form: ViewNode): JsonObject {
  return Object.fromEntries(fieldsOf(form).map(({ id, node }) => [id, valueOf(node)]));
}

export function parse(field: ViewNode, given: unknown): unknown {
  return FIELD_TYPES[field.type]?.parse(given, field);
}

export function setValue(field: ViewNode, value: unknown): unknown {
  field.value = value;
  return fire(field, "onChange", value);
}

export function reset(field: ViewNode): void {
  const state = fieldState(field);
  state.isEntered = false;
  setValue(field, field.props.defaultValue ?? state.initial ?? FIELD_TYPES[field.type]?.empty());
}

function asText(given: unknown): string {
  if (typeof given !== "string" && typeof given !== "number") throw new Error("Expected text.");
  if (typeof given === "number" && (mayBeRounded(given) || String(given).includes("e")))
    throw new Error("This number would not be entered as it was written. Put it in quotes.");
  return String(given);
}

/** A list may come as JSON text, or as its only member. */
function asList(given: unknown): unknown[] {
  const json = typeof given === "string" ? parseExactly(given) : undefined;
  return Array.isArray(json) ? json : [given ?? []].flat();
}

function asBoolean(given: unknown): boolean {
  const word = String(given).toLowerCase();
  if (word !== "true" && word !== "false") throw new Error("Expected true or false.");
  return word === "true";
}

function asOption(given: unknown, field: ViewNode): string {
  return choose("option", asText(given), optionsOf(field)).id;
}

function asFiles(given: unknown, { props }: ViewNode): string[] {
  const { allowMultipleSelection = true, canChooseFiles = true, canChooseDirectories = false } = props;
  const paths = asList(given).map(asText);
  if (paths.length > 1 && !allowMultipleSelection) throw new Error(`Expected one path, and got ${paths.length}.`);
  return paths.map((text) => {
    if (!/^(\/|~|file:)/.test(text)) throw new Error(`Expected a path that starts with / or ~, and got "${text}".`);
    const path = absolutePath(text);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Error(`${path} does not exist.`);
    // macOS shows an app or a document package, which is a folder with an extension, as a file.
    const fits = stats.isDirectory()
      ? canChooseDirectories || (canChooseFiles && /[^/]\.\w+$/.test(path))
      : canChooseFiles;
    if (!fits) throw new Error(`Expected a ${stats.isDirectory() ? "file" : "folder"}, which ${path} is not.`);
    return path;
  });
}
