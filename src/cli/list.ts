import { Catalog } from "../core/catalog/catalog";
import { countsOf, exposedEntries, isExposed } from "../core/catalog/exposure";
import { type Entry, type Extension, isTool } from "../core/catalog/extension";
import { findTarget } from "../core/catalog/target";
import { describeNeed } from "../core/credentials/needs";
import type { Readiness } from "../core/credentials/readiness";
import { describeFlaw } from "../core/settings/config-file";
import { LEVEL_MEANINGS } from "../core/settings/levels";
import { abbreviateHome, type Paths } from "../core/settings/paths";
import { levelOf, type ToolsConfig } from "../core/settings/tools-config";
import { logToStderr } from "../core/system/log";
import { count, joinPresent, oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { checkbox, paint, print, printJson, printTable, remarkOf } from "./output";
import { describeNeeds, readSetUp } from "./set-up";

/** A line for each extension, or with a name, for each tool and command of that one. */
export function list({ paths }: Context, name: string | undefined, { json }: JsonFlag): void {
  const catalog = new Catalog(paths, logToStderr);
  const { config, configError, flaws, installed } = catalog;
  const shown = name === undefined ? installed : [findTarget(installed, name).extension];
  const setUp = readSetUp(paths, installed, config);
  const preferenceFlaws = setUp.error ? [setUp.error] : setUp.flaws.map(describeFlaw);
  preferenceFlaws.forEach(logToStderr);
  if (configError) process.exitCode = 1;
  if (json)
    return printJson({
      mode: configError ? null : config.mode,
      error: configError,
      warnings: [...flaws.map(describeFlaw), ...preferenceFlaws],
      extensions: shown.map((extension) => describe(config, extension)),
    });

  const extensions = setUp.extensions.filter(({ extension }) => shown.includes(extension));
  if (name !== undefined) return extensions.forEach((readiness) => printDetails(config, readiness));
  printTable(extensions.map((readiness) => rowOf(config, readiness)));
  print(`\n${summaryOf(paths, catalog)}\n\`raybridge list EXTENSION\` shows its tools and commands.`);
}

function rowOf(config: ToolsConfig, readiness: Readiness): string[] {
  const { extension, need } = readiness;
  const exposed = exposedEntries(config, extension).length;
  return [
    `${checkbox(exposed > 0)} ${paint("bold", oneLine(extension.title))}`,
    paint("dim", oneLine(extension.name)),
    `${exposed}/${extension.entries.length}`,
    remarkOf(describeNeeds(config, readiness), exposed > 0 && !!need),
  ];
}

function printDetails(config: ToolsConfig, { extension, needs }: Readiness): void {
  const { name, title, description, entries } = extension;
  const level = levelOf(config, name);
  const rowOfEntry = (entry: Entry): string[] => {
    const [need, own, isOn] = [
      needs.get(entry.id),
      levelOf(config, name, entry.id),
      isExposed(config, extension, entry),
    ];
    const notes = [need && remarkOf(`needs ${describeNeed(need)}`, isOn), own !== level && `at the level "${own}"`];
    return [`    ${checkbox(isOn)} ${oneLine(entry.id)}`, oneLine(entry.title), joinPresent(notes, "; ")];
  };
  print(joinPresent([`${paint("bold", oneLine(title))} ${paint("dim", oneLine(name))}`, oneLine(description)], "\n"));
  print(`Its level is "${level}": RayBridge asks ${LEVEL_MEANINGS[level]}.`);
  for (const [heading, some] of [
    ["Tools", entries.filter(isTool)],
    ["Commands", entries.filter((entry) => !isTool(entry))],
  ] as const) {
    if (some.length > 0) print(`\n${heading}`);
    printTable(some.map(rowOfEntry));
  }
}

function summaryOf(paths: Paths, { config, configError, flaws, installed, exposed }: Catalog): string {
  const { extensions, tools } = countsOf(exposed);
  const source = abbreviateHome(paths, paths.tools);
  const lines = [...new Set(flaws.map(({ line }) => line))];
  const toCorrect = lines.length > 0 ? `; correct ${lines.length > 1 ? "lines" : "line"} ${lines.join(", ")}` : "";
  const basis = configError ? `${source} cannot be read` : `${config.mode} in ${source}${toCorrect}`;
  return `${count(tools, "tool")} exposed, from ${extensions} of ${count(installed.length, "extension")} (${basis}).`;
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
