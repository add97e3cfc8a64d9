import { discoverExtensions } from "../core/catalog/discover";
import { assessExtensions, type Readiness } from "../core/credentials/readiness";
import { stampOf } from "../core/system/files";
import { type PreferencesFile, readPreferencesFile } from "../core/settings/preferences-file";
import { NOTHING_EXPOSED, readToolsConfig, type ToolsConfig } from "../core/settings/tools-config";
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
  broken: BrokenFile[];
}

export interface Overview {
  config: ToolsConfig;
  extensions: Readiness[];
  broken: BrokenFile[];
}

export const STATE_TITLES: Record<Readiness["state"], string> = {
  ready: "Ready",
  "needs-preference": "Needs a Preference",
  "needs-sign-in": "Needs a Sign-In",
  unchecked: "Checked at First Call",
};

/** The extensions and their settings, as the files have them now. */
export function readOverview(): Overview {
  const { config, preferences, broken } = readSettings();
  const installed = discoverExtensions(paths).extensions.filter(({ entries }) => entries.length > 0);
  return { config, broken, extensions: assessExtensions(paths, installed, config, preferences) };
}

export function readSettings(): Settings {
  const broken: BrokenFile[] = [];
  const read = <T>(file: string, readFile: () => T, fallback: T): T => {
    try {
      return readFile();
    } catch (error) {
      broken.push({ file, message: messageOf(error) });
      return fallback;
    }
  };
  const config = read(paths.tools, () => readToolsConfig(paths).value, NOTHING_EXPOSED);
  const preferencesStamp = stampOf(paths.preferences);
  const preferences = read(paths.preferences, () => readPreferencesFile(paths), new Map());
  return { config, preferences, preferencesStamp, broken };
}
