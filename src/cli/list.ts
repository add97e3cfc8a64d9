import { Catalog } from "../core/catalog/catalog";
import { countsOf, exposedEntries, isExposed } from "../core/catalog/exposure";
import { type Extension, isTool } from "../core/catalog/extension";
import { writtenFor } from "../core/credentials/written";
import { describeFlaw } from "../core/settings/config-file";
import { abbreviateHome, type Paths } from "../core/settings/paths";
import { readPreferencesFile } from "../core/settings/preferences-file";
import { messageOf } from "../core/util/errors";
import type { ToolsConfig } from "../core/settings/tools-config";
import { logToStderr } from "../core/system/log";
import { count, oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { paint, print, printJson } from "./output";

export function list({ paths }: Context, { json }: JsonFlag): void {
  const { config, configError, flaws, installed, exposed } = new Catalog(paths, logToStderr);
  const preferenceFlaws = flawsOfPreferences(paths, installed);
  preferenceFlaws.forEach(logToStderr);
  const warnings = [...flaws.map(describeFlaw), ...preferenceFlaws];
  if (configError) process.exitCode = 1;
  if (json)
    return printJson({
      mode: configError ? null : config.mode,
      error: configError,
      warnings,
      extensions: installed.map((one) => describe(config, one)),
    });

  for (const extension of installed) {
    const isOn = exposedEntries(config, extension).length > 0;
    print(`${checkbox(isOn)} ${paint("bold", oneLine(extension.title))} ${paint("dim", oneLine(extension.name))}`);
    for (const entry of extension.entries)
      print(`    ${checkbox(isExposed(config, extension, entry))} ${oneLine(entry.id)}`);
  }
  const { extensions, tools } = countsOf(exposed);
  const source = abbreviateHome(paths, paths.tools);
  const lines = [...new Set(flaws.map(({ line }) => line))];
  const toCorrect = lines.length > 0 ? `; correct ${lines.length > 1 ? "lines" : "line"} ${lines.join(", ")}` : "";
  const basis = configError ? `${source} cannot be read` : `${config.mode} in ${source}${toCorrect}`;
  print(`\n${count(tools, "tool")} exposed, from ${extensions} of ${count(installed.length, "extension")} (${basis}).`);
}

export function checkbox(isOn: boolean): string {
  return isOn ? paint("green", "[x]") : "[ ]";
}

function flawsOfPreferences(paths: Paths, installed: Extension[]): string[] {
  try {
    const file = readPreferencesFile(paths, installed);
    return [...file.flaws, ...installed.flatMap((extension) => writtenFor(file, extension).flaws)].map(describeFlaw);
  } catch (error) {
    return [messageOf(error)];
  }
}

function describe(config: ToolsConfig, extension: Extension): object {
  const entries = (tools: boolean): object[] =>
    extension.entries
      .filter((entry) => isTool(entry) === tools)
      .map((entry) => ({
        name: entry.id,
        title: entry.title,
        description: entry.description,
        exposed: isExposed(config, extension, entry),
      }));
  const { name, title } = extension;
  return {
    name,
    title,
    exposed: exposedEntries(config, extension).length > 0,
    tools: entries(true),
    commands: entries(false),
  };
}
