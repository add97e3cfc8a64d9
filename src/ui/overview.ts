import { readdirSync } from "node:fs";
import { join } from "node:path";
import { discoverExtensions } from "../catalog/discover";
import { assessExtensions, type Readiness } from "../credentials/readiness";
import { stampOf } from "../settings/files";
import { readPreferencesFile } from "../settings/preferences-file";
import { canReadDatabase } from "../settings/raycast-app";
import { NOTHING_EXPOSED, readToolsConfig, type ToolsConfig } from "../settings/tools-config";
import { messageOf } from "../shared/errors";
import { sha256 } from "../shared/names";
import { paths } from "./server";

export interface BrokenFile {
  file: string;
  message: string;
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
  const preferences = read(paths.preferences, () => readPreferencesFile(paths), new Map());
  const installed = discoverExtensions(paths).extensions.filter(({ entries }) => entries.length > 0);
  return { config, broken, extensions: assessExtensions(paths, installed, config, preferences) };
}

/** Changes with the overview, at the cost of a few `stat` calls per extension. An atomic write changes its folder. */
export function overviewStamp(): string {
  const installed = paths.extensionRoots.flatMap((root) => inEachFolder(root, ["package.json", "tools"]));
  const stored = inEachFolder(paths.data, ["tokens"]);
  const files = [paths.tools, paths.preferences, paths.state, ...installed, ...stored];
  return sha256([canReadDatabase(paths), ...files.map(stampOf)].join());
}

function inEachFolder(parent: string, names: string[]): string[] {
  try {
    return readdirSync(parent).flatMap((folder) => ["", ...names].map((name) => join(parent, folder, name)));
  } catch {
    return [];
  }
}
