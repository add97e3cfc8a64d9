import { isAtLeast, type Level } from "../settings/levels";
import { ALL, levelOf, settingsOf, type ToolsConfig } from "../settings/tools-config";
import { type Entry, type Extension, isTool } from "./extension";

/** The one rule that the menu, the CLI and the server share. */
export function isExposed(config: ToolsConfig, extension: Extension, entry: Entry): boolean {
  if (!isEnabled(config, extension.name)) return false;
  const { tools, commands } = settingsOf(config, extension.name);
  if (isTool(entry)) return tools.length === 0 || tools.includes(entry.name);
  return commands.includes(ALL) || commands.includes(entry.name);
}

export function isEnabled(config: ToolsConfig, extension: string): boolean {
  return settingsOf(config, extension).enabled ?? config.mode === "blocklist";
}

/** Whether it has commands, and clients get every one. */
export function exposesAllCommands(config: ToolsConfig, extension: Extension): boolean {
  const commands = extension.entries.filter((entry) => !isTool(entry));
  return commands.length > 0 && commands.every((entry) => isExposed(config, extension, entry));
}

export function exposedEntries(config: ToolsConfig, extension: Extension): Entry[] {
  return extension.entries.filter((entry) => isExposed(config, extension, entry));
}

/** The extensions as clients see them: with only their exposed entries, and not at all if they have none. */
export function exposedExtensions(config: ToolsConfig, extensions: Extension[]): Extension[] {
  return extensions
    .map((extension) => ({ ...extension, entries: exposedEntries(config, extension) }))
    .filter(({ entries }) => entries.length > 0);
}

/** The extensions with an exposed tool or command whose level lets it run programs, or change anything, unasked. */
export function exposedUnasked(config: ToolsConfig, extensions: Extension[], clientLevel?: Level): Extension[] {
  if (clientLevel && isAtLeast(clientLevel, "changes")) return [];
  return extensions.filter((extension) =>
    exposedEntries(config, extension).some(({ id }) => !isAtLeast(levelOf(config, extension.name, id), "changes")),
  );
}

export function countsOf(exposed: Extension[]): { extensions: number; tools: number } {
  return { extensions: exposed.length, tools: exposed.reduce((sum, { entries }) => sum + entries.length, 0) };
}
