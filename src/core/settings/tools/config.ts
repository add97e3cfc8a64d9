import { DEFAULT_LEVEL, type Level } from "../levels";
import type { Named } from "../spelling";

export type Mode = "blocklist" | "allowlist";

export interface ExtensionSettings {
  /** Where absent, the mode decides. */
  enabled?: boolean;
  /** Empty means all. */
  tools: string[];
  /** Empty means none, and `ALL` all. */
  commands: string[];
  /** By the id of a tool or command, and under `ALL` for the others. */
  levels: Record<string, Level>;
}

export interface ToolsConfig {
  mode: Mode;
  /** For the extensions that have none of their own. */
  level?: Level;
  extensions: ReadonlyMap<string, ExtensionSettings>;
}

export type ConfigChange = (config: ToolsConfig) => ToolsConfig;

/** As much of an installed extension as it takes to tell what a name in the file means. */
export interface Outline extends Named {
  entries: (Named & { id: string; mode: string })[];
}

export const ALL = "*";
/** An empty list would mean all tools, so a list of just the commands stands for none. */
export const NO_TOOLS = ["cmd_*"];
const DEFAULTS: ExtensionSettings = { enabled: undefined, tools: [], commands: [], levels: {} };
export const NOTHING_EXPOSED: ToolsConfig = { mode: "allowlist", extensions: new Map() };

export function settingsOf(config: ToolsConfig, extension: string): ExtensionSettings {
  return config.extensions.get(extension) ?? DEFAULTS;
}

/** The level that holds for all, for an extension, or for its tool or command with that id. */
export function levelOf(config: ToolsConfig, extension?: string, id?: string): Level {
  const inherited = extension === undefined ? undefined : ownLevelOf(config, extension);
  return ownLevelOf(config, extension, id) ?? inherited ?? config.level ?? DEFAULT_LEVEL;
}

/** The level that is set at just that place, if any. */
export function ownLevelOf(config: ToolsConfig, extension?: string, id = ALL): Level | undefined {
  if (extension === undefined) return config.level;
  const { levels } = settingsOf(config, extension);
  return Object.hasOwn(levels, id) ? levels[id] : undefined;
}
