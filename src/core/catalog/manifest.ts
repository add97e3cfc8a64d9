// Only a name is indispensable: a flaw in anything else costs just that detail. This does without zod, which is too
// slow, before V8 has warmed up, for the hundreds of tools that a menu has to read.
import { isObject, type JsonObject } from "../util/json";
import type { Choice, Entry, Extension, Preference } from "./extension";

export interface CommandArgument {
  name: string;
  type: string;
  placeholder: string;
  required: boolean;
  data: Choice[];
}

type Shared = "name" | "title" | "description" | "preferences";

export interface ExtensionManifest extends Pick<Extension, Shared | "owner" | "instructions"> {
  icon: string;
  tools: unknown[];
  commands: unknown[];
}

export type ToolManifest = Pick<Entry, Shared | "instructions" | "confirms" | "schema">;

export interface CommandManifest extends Pick<Entry, Shared | "mode"> {
  arguments: CommandArgument[];
}

const MODES = ["no-view", "view", "menu-bar"] as const;
const PREFERENCE_TYPES = ["textfield", "password", "checkbox", "dropdown", "appPicker", "file", "directory"] as const;

export function parseExtension(json: unknown): ExtensionManifest {
  if (!isNamed(json)) throw flawIn("name");
  if (!Array.isArray(json.tools ?? [])) throw flawIn("tools");
  return {
    name: json.name,
    title: text(json.title) || json.name,
    description: text(json.description),
    icon: text(json.icon),
    owner: text(json.owner) || text(json.author),
    instructions: isObject(json.ai) ? text(json.ai.instructions) : "",
    preferences: preferences(json.preferences),
    tools: list(json.tools),
    commands: list(json.commands),
  };
}

export function parseTool(json: unknown): ToolManifest {
  if (!isNamed(json)) throw flawIn("name");
  return {
    name: json.name,
    title: text(json.title) || json.name,
    description: text(json.description),
    instructions: text(json.instructions),
    confirms: json.confirmation === true,
    schema: isObject(json.input) ? json.input : {},
    preferences: preferences(json.preferences),
  };
}

export function parseCommand(json: unknown): CommandManifest {
  if (!isNamed(json)) throw flawIn("name");
  const mode = MODES.find((known) => known === json.mode);
  if (!mode) throw flawIn("mode");
  return {
    name: json.name,
    title: text(json.title) || json.name,
    description: text(json.description),
    mode,
    arguments: list(json.arguments).filter(isNamed).map(argument),
    preferences: preferences(json.preferences),
  };
}

type Named = JsonObject & { name: string };

function preferences(json: unknown): Preference[] {
  return list(json).filter(isNamed).map(preference);
}

function preference(json: Named): Preference {
  return {
    name: json.name,
    type: PREFERENCE_TYPES.find((known) => known === json.type) ?? "textfield",
    title: text(json.title) || text(json.label) || json.name,
    description: text(json.description),
    label: text(json.label),
    placeholder: text(json.placeholder),
    required: json.required === true,
    default: isObject(json.default) ? json.default.macOS : json.default,
    data: choices(json.data),
  };
}

function argument({ name, type, placeholder, required, data }: Named): CommandArgument {
  return { name, type: text(type), placeholder: text(placeholder), required: required === true, data: choices(data) };
}

function choices(json: unknown): Choice[] {
  return list(json)
    .filter(isObject)
    .filter(({ value }) => value !== undefined && !isObject(value))
    .map(({ title, value }) => ({ title: text(title), value: String(value) }));
}

function isNamed(json: unknown): json is Named {
  return isObject(json) && text(json.name) !== "";
}

function text(json: unknown): string {
  return typeof json === "string" ? json : "";
}

function list(json: unknown): unknown[] {
  return Array.isArray(json) ? json : [];
}

function flawIn(key: string): Error {
  return new Error(`its manifest has no valid "${key}".`);
}
