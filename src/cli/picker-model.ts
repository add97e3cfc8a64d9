import {
  setAllExposed,
  setCommandsExposed,
  setEntryExposed,
  setExtensionEnabled,
  setMode,
} from "../core/catalog/changes";
import { exposedEntries, exposesAllCommands, isExposed } from "../core/catalog/exposure";
import { type Entry, type Extension, isTool } from "../core/catalog/extension";
import type { ConfigChange, ToolsConfig } from "../core/settings/tools-config";

export interface Row {
  extension: Extension;
  entry?: Entry;
}

export interface PickerState {
  installed: Extension[];
  config: ToolsConfig;
  /** Replayed on the file when saving, so that what others wrote meanwhile is kept. */
  changes: ConfigChange[];
  expanded: string[];
  cursor: number;
  filter: string;
  isTyping: boolean;
  outcome?: "save" | "discard";
}

export interface Key {
  name?: string;
  sequence?: string;
  ctrl?: boolean;
}

const PAGE = 10;
const MOVES: Record<string, number> = {
  up: -1,
  down: 1,
  pageup: -PAGE,
  pagedown: PAGE,
  home: -Infinity,
  end: Infinity,
};
const ALIASES: Record<string, string> = { k: "up", j: "down", h: "left", l: "right", enter: "return" };

/** With a filter, the tools that match are shown without expanding their extension. */
export function rowsOf({ installed, expanded, filter }: PickerState): Row[] {
  const matches = (...texts: string[]): boolean => texts.join(" ").toLowerCase().includes(filter.toLowerCase());
  return installed.flatMap((extension) => {
    const isMatch = matches(extension.name, extension.title);
    const all = expanded.includes(extension.name) ? extension.entries : [];
    const entries = isMatch ? all : extension.entries.filter(({ id, title }) => matches(id, title));
    return isMatch || entries.length > 0 ? [{ extension }, ...entries.map((entry) => ({ extension, entry }))] : [];
  });
}

export function press(state: PickerState, key: Key): PickerState {
  const typed = state.isTyping ? undefined : ALIASES[key.name ?? ""];
  const name = typed ?? key.name ?? "";
  const rows = rowsOf(state);
  const move = MOVES[name];
  if (move) return { ...state, cursor: Math.max(0, Math.min(state.cursor + move, rows.length - 1)) };
  if (name === "escape" && (state.isTyping || state.filter))
    return { ...state, isTyping: false, filter: "", cursor: 0 };
  if (state.isTyping) return type(state, key);

  const row = rows[state.cursor];
  if (key.sequence === "/") return { ...state, isTyping: true };
  if (key.sequence === "*") return toggleAll(state, rows);
  if (name === "return" || name === "s") return { ...state, outcome: "save" };
  if (name === "escape" || name === "q") return { ...state, outcome: "discard" };
  if (name === "m")
    return apply(state, setMode(state.installed, state.config.mode === "blocklist" ? "allowlist" : "blocklist"));
  if (row && name === "space") return toggle(state, row);
  if (row && name === "a") return toggleCommands(state, row);
  if (row && name === "right") return expand(state, row);
  if (row && name === "left") {
    const expanded = state.expanded.filter((other) => other !== row.extension.name);
    return { ...state, expanded, cursor: rows.findIndex(({ extension }) => extension === row.extension) };
  }
  return state;
}

function type(state: PickerState, { name, sequence = "", ctrl }: Key): PickerState {
  if (name === "return" || name === "enter") return { ...state, isTyping: false };
  if (name === "backspace") return { ...state, filter: state.filter.slice(0, -1), cursor: 0 };
  return ctrl || /\p{Cc}/u.test(sequence) ? state : { ...state, filter: state.filter + sequence, cursor: 0 };
}

function toggle(state: PickerState, row: Row): PickerState {
  const { extension, entry } = row;
  if (entry) return apply(state, setEntryExposed(extension, entry, !isExposed(state.config, extension, entry)));
  const isOn = exposedEntries(state.config, extension).length > 0;
  const toggled = apply(state, setExtensionEnabled(extension.name, !isOn));
  // That turns on no command, so show them.
  return isOn || extension.entries.some(isTool) ? toggled : expand(toggled, row);
}

/** Every tool and command of the extensions that are listed, which a filter makes fewer. */
function toggleAll(state: PickerState, rows: Row[]): PickerState {
  const listed = rows.flatMap(({ extension, entry }) => (entry ? [] : extension));
  const isAllOn = listed.every((one) => exposedEntries(state.config, one).length === one.entries.length);
  return apply(state, setAllExposed(listed, !isAllOn));
}

function toggleCommands(state: PickerState, row: Row): PickerState {
  const { extension } = row;
  if (extension.entries.every(isTool)) return state;
  return expand(apply(state, setCommandsExposed(extension, !exposesAllCommands(state.config, extension))), row);
}

function expand(state: PickerState, { extension }: Row): PickerState {
  return { ...state, expanded: [...state.expanded, extension.name] };
}

function apply(state: PickerState, change: ConfigChange): PickerState {
  return { ...state, config: change(state.config), changes: [...state.changes, change] };
}
