import { createPrompt, useKeypress, usePagination, useRef, useState } from "@inquirer/core";
import { inTurn } from "../core/catalog/changes";
import { discoverExtensions, noExtensionsHint } from "../core/catalog/discover";
import { countsOf, exposedEntries, exposedExtensions, isExposed } from "../core/catalog/exposure";
import { describeNeed } from "../core/credentials/needs";
import type { Readiness } from "../core/credentials/readiness";
import { abbreviateHome } from "../core/settings/paths";
import { editToolsConfig, readToolsConfig } from "../core/settings/tools-config";
import { clip, count, joinPresent, oneLine } from "../core/util/text";
import type { Context } from "./context";
import { checkbox, paint, print, remarkOf } from "./output";
import { type PickerState, press, type Row, rowsOf } from "./picker-model";
import { readSetUp } from "./set-up";
import { warnIfUnasked } from "./unasked";

const KEYS = "↑↓→← move  space toggle  a commands  * all  / filter  m mode  ⏎ save  q leave";
const TYPING_KEYS = "type to filter  ↑↓ move  enter done  esc clear";
const HIDE_CURSOR = "\u001b[?25l";
const INTERRUPTED = 130;

export async function pick({ paths }: Context): Promise<void> {
  const installed = discoverExtensions(paths).extensions;
  if (installed.length === 0) return print(noExtensionsHint(paths));
  const { config } = readToolsConfig(paths, installed);

  const start: PickerState = { installed, config, changes: [], expanded: [], cursor: 0, filter: "", isTyping: false };
  const { extensions } = readSetUp(paths, installed, config);
  const end = await prompt({ start, extensions }, { clearPromptOnDone: true }).catch((error) => {
    if (error?.name !== "ExitPromptError") throw error;
    process.exitCode = INTERRUPTED;
    return start;
  });
  if (end.outcome !== "save" || end.changes.length === 0) return print("Nothing was changed.");
  editToolsConfig(paths, installed, inTurn(end.changes));
  print(`Saved ${abbreviateHome(paths, paths.tools)}: ${summaryOf(end)}.`);
  warnIfUnasked(end.config, installed);
}

const prompt = createPrompt<PickerState, { start: PickerState; extensions: Readiness[] }>(
  ({ start, extensions }, done) => {
    // Keys can arrive faster than renders, as they do when text is pasted.
    const latest = useRef(start);
    const [state, setState] = useState(start);
    useKeypress((key, terminal) => {
      terminal.clearLine(0);
      latest.current = press(latest.current, key);
      if (latest.current.outcome) done(latest.current);
      else setState(latest.current);
    });

    const rows = rowsOf(state);
    const page = usePagination({
      items: rows,
      active: state.cursor,
      pageSize: Math.max(3, (process.stdout.rows || 24) - 5),
      loop: false,
      renderItem: ({ item, isActive }) => `${isActive ? paint("cyan", "❯") : " "} ${lineOf(state, item, extensions)}`,
    });
    return [
      `${paint("bold", "RayBridge")}  ${summaryOf(state)}${state.changes.length > 0 ? paint("yellow", "  (not saved)") : ""}`,
      state.isTyping || state.filter ? `Filter: ${state.filter}` : "",
      rows.length > 0 ? page : "  Nothing matches.",
      paint("dim", state.isTyping ? TYPING_KEYS : KEYS) + HIDE_CURSOR,
    ].join("\n");
  },
);

function lineOf({ config }: PickerState, { extension, entry }: Row, extensions: Readiness[]): string {
  const readiness = extensions.find((one) => one.extension === extension);
  const need = entry ? readiness?.needs.get(entry.id) : readiness?.need;
  const exposed = exposedEntries(config, extension).length;
  const isOn = entry ? isExposed(config, extension, entry) : exposed > 0;

  const room = Math.max(20, (process.stdout.columns || 80) - 24);
  const name = clip(oneLine(entry ? `${entry.id} · ${entry.title}` : extension.title), room);
  const remark = need && remarkOf(clip(`needs ${describeNeed(need)}`, room + 8 - name.length), isOn);
  const share = !entry && paint("dim", `${exposed}/${extension.entries.length}`);
  return (entry ? "    " : "") + joinPresent([checkbox(isOn), name, share, remark], " ");
}

function summaryOf({ config, installed }: PickerState): string {
  const { extensions, tools } = countsOf(exposedExtensions(config, installed));
  return `${count(tools, "tool")} from ${count(extensions, "extension")}, ${config.mode} mode`;
}
