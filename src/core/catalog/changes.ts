import type { Level } from "../settings/levels";
import {
  ALL,
  type ConfigChange,
  type ExtensionSettings,
  type Mode,
  NO_TOOLS,
  settingsOf,
} from "../settings/tools-config";
import { exposedEntries, isEnabled } from "./exposure";
import { COMMAND_PREFIX, type Entry, type Extension, isTool } from "./extension";

/** Turns an extension on or off. Its choice of tools and commands is kept. */
export function setExtensionEnabled(extension: string, enabled: boolean): ConfigChange {
  return changeSettings(extension, { enabled });
}

/** Like `setExtensionEnabled`. But where turning it on would expose nothing, all that it has is turned on. */
export function setExposed(extension: Extension, exposed: boolean): ConfigChange {
  return (config) => {
    const changed = setExtensionEnabled(extension.name, exposed)(config);
    if (!exposed || exposedEntries(changed, extension).length > 0) return changed;
    const all = extension.entries.some(isTool) ? { tools: [] } : { commands: [ALL] };
    return changeSettings(extension.name, all)(changed);
  };
}

/** Turns all its tools and commands on or off, those that an update adds too. */
export function setEverythingExposed({ name }: Extension, exposed: boolean): ConfigChange {
  return changeSettings(name, { enabled: exposed, tools: [], commands: exposed ? [ALL] : [] });
}

/** Turns all its commands on or off, those that an update adds too. Its tools stay as they are for clients. */
export function setCommandsExposed(extension: Extension, exposed: boolean): ConfigChange {
  return (config) => {
    const { name, entries } = extension;
    const commands = exposed ? [ALL] : [];
    if (exposedEntries(config, extension).some(isTool)) return changeSettings(name, { commands })(config);
    const tools = exposed && entries.some(isTool) ? NO_TOOLS : [];
    return changeSettings(name, { enabled: exposed, tools, commands })(config);
  };
}

/** Turns on every extension with all its tools and commands, or turns them all off. */
export function setAllExposed(installed: Extension[], exposed: boolean): ConfigChange {
  return inTurn(
    installed.map((one) => (exposed ? setEverythingExposed(one, true) : setExtensionEnabled(one.name, false))),
  );
}

/** Sets the level for all, for an extension, or for its tool or command with that id. Without one, it is inherited. */
export function setLevel(level: Level | undefined, extension?: string, id = ALL): ConfigChange {
  return (config) => {
    if (extension === undefined) return { ...config, level };
    const levels = new Map(Object.entries(settingsOf(config, extension).levels));
    if (level) levels.set(id, level);
    else levels.delete(id);
    return changeSettings(extension, { levels: Object.fromEntries(levels) })(config);
  };
}

export function inTurn(changes: ConfigChange[]): ConfigChange {
  return (config) => changes.reduce((changed, change) => change(changed), config);
}

/** Turns one tool or command on or off. Nothing else changes for clients. */
export function setEntryExposed(extension: Extension, entry: Entry, exposed: boolean): ConfigChange {
  return (config) => {
    const before = exposedEntries(config, extension);
    if (before.some(({ id }) => id === entry.id) === exposed) return config;

    const after = extension.entries.filter((other) => (other.id === entry.id ? exposed : before.includes(other)));
    const tools = after.filter(isTool).map(({ name }) => name);
    const keepsAll = isTool(entry) && before.length > 0 && settingsOf(config, extension.name).commands.includes(ALL);
    const commands = keepsAll ? [ALL] : after.filter((other) => !isTool(other)).map(({ name }) => name);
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
    return { ...config, mode, extensions: new Map(pinned) };
  };
}

function changeSettings(extension: string, change: Partial<ExtensionSettings>): ConfigChange {
  return (config) => ({
    ...config,
    extensions: new Map(config.extensions).set(extension, { ...settingsOf(config, extension), ...change }),
  });
}
