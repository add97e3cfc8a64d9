import { discoverExtensions } from "../core/catalog/discover";
import { assessExtensions, type Readiness } from "../core/credentials/readiness";
import type { Flaw } from "../core/settings/config-file";
import { stampOf } from "../core/system/files";
import { NO_PREFERENCES, type PreferencesFile, readPreferencesFile } from "../core/settings/preferences-file";
import { NOTHING_EXPOSED, type Outline, readToolsConfig, type ToolsConfig } from "../core/settings/tools-config";
import { messageOf } from "../core/util/errors";
import { paths } from "./server";

export interface BrokenFile {
  file: string;
  message: string;
}

export interface Settings {
  config: ToolsConfig;
  preferences: PreferencesFile;
  /** From just before the preferences were read. */
  preferencesStamp: string;
  /** Without those in one extension's preferences, which its readiness has. */
  flaws: Flaw[];
  broken: BrokenFile[];
}

export interface Overview {
  config: ToolsConfig;
  extensions: Readiness[];
  flaws: Flaw[];
  broken: BrokenFile[];
}

/** The extensions and their settings, as the files have them now. */
export function readOverview(): Overview {
  const installed = discoverExtensions(paths).extensions;
  const { config, preferences, broken, flaws } = readSettings(installed);
  const callable = installed.filter(({ entries }) => entries.length > 0);
  const extensions = assessExtensions(paths, callable, config, preferences);
  return { config, broken, extensions, flaws: [...flaws, ...extensions.flatMap((one) => one.flaws)] };
}

export function readSettings(installed: Outline[]): Settings {
  const broken: BrokenFile[] = [];
  const read = <T>(file: string, readFile: () => T, fallback: T): T => {
    try {
      return readFile();
    } catch (error) {
      broken.push({ file, message: messageOf(error) });
      return fallback;
    }
  };
  const tools = read(paths.tools, () => readToolsConfig(paths, installed), undefined);
  const preferencesStamp = stampOf(paths.preferences);
  const preferences = read(paths.preferences, () => readPreferencesFile(paths, installed), NO_PREFERENCES);
  const flaws = [...(tools?.flaws ?? []), ...preferences.flaws].filter(({ isLeftover }) => !isLeftover);
  return { config: tools?.config ?? NOTHING_EXPOSED, preferences, preferencesStamp, broken, flaws };
}
