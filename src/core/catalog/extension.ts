import type { JsonObject } from "../util/json";

/** An installed Raycast extension. */
export interface Extension {
  name: string;
  title: string;
  description: string;
  owner: string;
  /** The icon's path. */
  icon?: string;
  folder: string;
  modifiedAt: number;
  /** The manifest's `ai.instructions`. */
  instructions: string;
  preferences: Preference[];
  /** Its tools, then its commands. */
  entries: Entry[];
}

/** Something that a client can call: an AI tool or a command. */
export interface Entry {
  /** The name that clients use: a tool's own, or `cmd_<name>`. */
  id: string;
  name: string;
  mode: "tool" | "no-view" | "view" | "menu-bar";
  title: string;
  description: string;
  instructions: string;
  /** The tool exports a `confirmation`. */
  confirms: boolean;
  schema: JsonObject;
  arguments: { name: string; type: string; required: boolean }[];
  preferences: Preference[];
  file: string;
}

export interface Preference {
  name: string;
  type: "textfield" | "password" | "checkbox" | "dropdown" | "appPicker" | "file" | "directory";
  title: string;
  description: string;
  label: string;
  placeholder: string;
  required: boolean;
  default?: unknown;
  data: Choice[];
}

export interface Choice {
  title: string;
  value: string;
}

export const COMMAND_PREFIX = "cmd_";

export function isTool(entry: Pick<Entry, "mode">): boolean {
  return entry.mode === "tool";
}

export function isView({ mode }: Pick<Entry, "mode">): boolean {
  return mode === "view" || mode === "menu-bar";
}

/** The preferences that the given entries see. An entry's own override the extension's. */
export function preferencesOf(extension: Extension, entries: Entry[]): Preference[] {
  const all = [...extension.preferences, ...entries.flatMap((entry) => entry.preferences)];
  return [...new Map(all.map((preference) => [preference.name, preference])).values()];
}
