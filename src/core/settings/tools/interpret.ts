import type { Document, Flaw } from "../config-file";
import { type Level, stricter } from "../levels";
import { ALL, type ExtensionSettings, NO_TOOLS, type Outline, type ToolsConfig } from "./config";
import { fieldOf } from "./read-entries";
import { readLevel } from "./read-structure";
import { type Statement, Statements } from "./statements";

export interface Interpretation {
  config: ToolsConfig;
  /** In the order of their lines. */
  flaws: Flaw[];
  statements: Statements;
}

/** What a tools.json evidently means. Where it says two things, or is unclear, the one that exposes less holds. */
export function interpretTools(document: Document, installed: Outline[]): Interpretation {
  const statements = new Statements(document, installed);
  readLevel(statements, document.root, true);

  const byExtension = new Map<string, Statement[]>();
  for (const one of statements.all) byExtension.set(one.extension, [...(byExtension.get(one.extension) ?? []), one]);
  const extensions = new Map<string, ExtensionSettings>();
  for (const [name, said] of byExtension) {
    noteRepeats(statements, said);
    extensions.set(name, settle(said, installed.find((one) => one.name === name)?.entries ?? []));
  }

  const { modes } = statements;
  const allowlist = modes.find(({ mode }) => mode === "allowlist");
  if (allowlist && modes.some(({ mode }) => mode === "blocklist") && statements.flaws.length === 0)
    statements.note(allowlist.node, '"mode" is given twice. It is read as "allowlist".');
  const flaws = statements.flaws.toSorted((a, b) => a.line - b.line);
  return {
    config: { mode: allowlist ? "allowlist" : "blocklist", level: statements.level, extensions },
    flaws,
    statements,
  };
}

function settle(all: Statement[], entries: Outline["entries"]): ExtensionSettings {
  const certain = all.filter(({ isGuess }) => !isGuess);
  const said = certain.some(({ field }) => field === "enabled") ? certain : [...certain, ...all.filter(isHidingGuess)];
  const switches = said.flatMap((one) => (one.field === "enabled" ? [one.value] : []));
  const levels = new Map<string, Level>();
  for (const one of said) if (one.field === "confirm") levels.set(one.id, stricter(one.value, levels.get(one.id)));

  const chosen = (field: "tools" | "commands", otherwise: string[]): string[] => {
    const lists = said.flatMap((one) => (one.field === field && one.only ? [one.only] : []));
    const except = said.flatMap((one) => (one.field === field && one.except) || []);
    const only = lists.length > 0 ? lists.reduce(inBoth) : otherwise;
    if (except.length === 0) return only;
    const names = entries.filter((entry) => fieldOf(entry) === field).map(({ name }) => name);
    return inBoth(only, names).filter((name) => !except.includes(name));
  };
  const tools = chosen("tools", [ALL]);
  return {
    enabled: switches.length > 0 ? switches.every(Boolean) : undefined,
    tools: tools.length === 0 ? NO_TOOLS : tools.includes(ALL) ? [] : tools,
    commands: chosen("commands", []),
    levels: Object.fromEntries(levels),
    confirm: levels.get(ALL) === "skip" ? "skip" : "ask",
  };
}

function isHidingGuess(one: Statement): boolean {
  if (!one.isGuess || one.field === "confirm") return false;
  return one.field === "enabled" ? !one.value : one.field === "tools" || one.only === undefined;
}

function inBoth(a: string[], b: string[]): string[] {
  return a.includes(ALL) ? b : b.includes(ALL) ? a : a.filter((name) => b.includes(name));
}

function noteRepeats(statements: Statements, said: Statement[]): void {
  const first = new Map<string, string>();
  for (const one of said.filter(({ isGuess, node }) => !isGuess && node.children?.[0]?.value !== undefined)) {
    const value = JSON.stringify("value" in one ? one.value : one.only);
    if (value === undefined || one.field === "confirm" || one.node.children?.[0]?.value !== one.field) continue;
    if ((first.get(one.field) ?? value) !== value) {
      const reason = `"${one.field}" of ${one.extension} is given twice. Remove one`;
      statements.note(one.node, `${reason}. Until then only what both allow applies.`, true);
    }
    first.set(one.field, value);
  }
}
