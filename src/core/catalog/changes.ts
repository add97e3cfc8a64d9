import { type ConfigChange, type ExtensionSettings, type Mode, settingsOf } from "../settings/tools-config";
import { exposedEntries, isEnabled } from "./exposure";
import { COMMAND_PREFIX, type Entry, type Extension, isTool } from "./extension";

/** Turns an extension on or off. Its choice of tools and commands is kept. */
export function setExtensionEnabled(extension: string, enabled: boolean): ConfigChange {
  return changeSettings(extension, { enabled });
}

export function setConfirm(extension: string, confirm: ExtensionSettings["confirm"]): ConfigChange {
  return changeSettings(extension, { confirm });
}

/** Turns one tool or command on or off. Nothing else changes for clients. */
export function setEntryExposed(extension: Extension, entry: Entry, exposed: boolean): ConfigChange {
  return (config) => {
    const before = exposedEntries(config, extension);
    if (before.some(({ id }) => id === entry.id) === exposed) return config;

    const after = extension.entries.filter((other) => (other.id === entry.id ? exposed : before.includes(other)));
    const tools = after.filter(isTool).map(({ name }) => name);
    const commands = after.filter((other) => !isTool(other)).map(({ name }) => name);
    if (after.length === 0) return changeSettings(extension.name, { enabled: false, tools, commands })(config);

    // A list is kept where the user wants one, so that a tool added by an update stays off.
    const wantsList = isTool(entry) ? config.mode === "allowlist" : settingsOf(config, extension.name).tools.length > 0;
    const hasAllTools = tools.length === extension.entries.filter(isTool).length;
    // An empty list would mean all tools, so a list of just the commands stands for none.
    const list = tools.length > 0 ? tools : commands.map((name) => COMMAND_PREFIX + name);
    return changeSettings(extension.name, { enabled: true, tools: hasAllTools && !wantsList ? [] : list, commands })(
      config,
    );
  };
}

/** Switches the mode, and spells out each extension's present state so that nothing changes for clients. */
export function setMode(installed: Extension[], mode: Mode): ConfigChange {
  return (config) => {
    if (config.mode === mode) return config;
    const withTools = installed.filter(({ entries }) => entries.some(isTool)).map(({ name }) => name);
    const pinned = [...config.extensions.keys(), ...withTools].map((name): [string, ExtensionSettings] => [
      name,
      { ...settingsOf(config, name), enabled: isEnabled(config, name) },
    ]);
    return { mode, extensions: new Map(pinned) };
  };
}

function changeSettings(extension: string, change: Partial<ExtensionSettings>): ConfigChange {
  return (config) => ({
    ...config,
    extensions: new Map(config.extensions).set(extension, { ...settingsOf(config, extension), ...change }),
  });
}
