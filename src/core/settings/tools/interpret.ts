import type { Document, Flaw } from "../config-file";
import { DEFAULT_LEVEL, isAtLeast, type Level, stricter } from "../levels";
import { type Claim, Claims } from "./claims";
import { ALL, type ExtensionSettings, NO_TOOLS, type Outline, type ToolsConfig } from "./config";
import { readObject } from "./read";

export interface Interpretation {
  document: Document;
  config: ToolsConfig;
  /** In the order of their lines. */
  flaws: Flaw[];
  claims: Claim[];
}

/** What a tools.json means. Where it says two things, or is unclear, the one that allows less holds. */
export function interpretTools(document: Document, installed: Outline[]): Interpretation {
  const claims = new Claims(document, installed);
  readObject(claims, {}, document.root);
  noteContradictions(claims);

  const groups = new Map<string | undefined, Claim[]>();
  for (const claim of claims.all) groups.set(claim.extension, [...(groups.get(claim.extension) ?? []), claim]);
  const top = groups.get(undefined) ?? [];
  const mode = top.some((one) => one.field === "mode" && one.mode === "allowlist") ? "allowlist" : "blocklist";
  const level = levelsOf(top, DEFAULT_LEVEL)[ALL];
  const extensions = new Map<string, ExtensionSettings>();
  for (const [name, said] of groups) if (name !== undefined) extensions.set(name, settle(said, level ?? DEFAULT_LEVEL));

  const flaws = [...new Map(claims.flaws.map((flaw) => [flaw.line + flaw.message, flaw])).values()];
  return {
    document,
    config: { mode, level, extensions },
    flaws: flaws.sort((a, b) => a.line - b.line),
    claims: claims.all,
  };
}

function settle(all: Claim[], inherited: Level): ExtensionSettings {
  const own = all.filter(({ isGuess }) => !isGuess);
  const hasSwitch = own.some(({ field }) => field === "enabled");
  const said = hasSwitch ? own : all;
  const commands = said.flatMap((one) =>
    one.field === "commands" && (!one.isGuess || one.isUnclear) ? [one.names] : [],
  );
  const tools = said.flatMap((one) => (one.field === "tools" ? [one.names] : [])).reduce(inBoth, [ALL]);
  return {
    enabled: said.some((one) => one.field === "enabled" && !one.isOn) ? false : hasSwitch || undefined,
    tools: tools.length === 0 ? NO_TOOLS : tools.includes(ALL) ? [] : tools,
    commands: commands.length > 0 ? commands.reduce(inBoth) : [],
    levels: levelsOf(said, inherited),
  };
}

function levelsOf(said: Claim[], inherited: Level): Record<string, Level> {
  const levels = new Map<string, Level>();
  const claims = said.filter((one) => one.field === "confirm");
  for (const { id, level, isGuess, isUnclear } of claims)
    if (!isGuess && !isUnclear) levels.set(id, stricter(level, levels.get(id)));
  for (const { id, level } of [...claims.filter(({ id }) => id === ALL), ...claims])
    if (!isAtLeast(levels.get(id) ?? levels.get(ALL) ?? inherited, level)) levels.set(id, level);
  return Object.fromEntries(levels);
}

function inBoth(a: string[], b: string[]): string[] {
  return a.includes(ALL) ? b : b.includes(ALL) ? a : a.filter((name) => b.includes(name));
}

function noteContradictions(claims: Claims): void {
  const first = new Map<string, string>();
  for (const claim of claims.all) {
    const { extension, field, node } = claim;
    if (claim.isGuess || node.children?.[0]?.value !== field) continue;
    const [place, said] = [`${extension}/${field}`, JSON.stringify({ ...claim, node: undefined, entries: undefined })];
    const reason = `"${field}"${extension ? ` of ${extension}` : ""} is given twice. Remove one`;
    if ((first.get(place) ?? said) !== said)
      claims.note(claim, node, `${reason}. Until then only what both allow applies.`, { withholds: true });
    first.set(place, said);
  }
}
