import type { Named } from "../spelling";

export type Mode = "blocklist" | "allowlist";

export interface ExtensionSettings {
  /** Where absent, the mode decides. */
  enabled?: boolean;
  /** Empty means all. */
  tools: string[];
  /** Empty means none, and `ALL` all. */
  commands: string[];
  confirm: "ask" | "skip";
}

export interface ToolsConfig {
  mode: Mode;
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
export const DEFAULTS: ExtensionSettings = { enabled: undefined, tools: [], commands: [], confirm: "ask" };
export const NOTHING_EXPOSED: ToolsConfig = { mode: "allowlist", extensions: new Map() };

export function settingsOf(config: ToolsConfig, extension: string): ExtensionSettings {
  return config.extensions.get(extension) ?? DEFAULTS;
}
