import { stripVTControlCharacters } from "node:util";
import { paint } from "../output";
import type { Finding } from "./finding";

/** One finding, or a group of them with its items. */
interface Block extends Finding {
  rows: string[][];
}

const MAX_LINES = 60;
const INDENT = "    ";
const SEPARATOR = " · ";
const URGENCY = ["problem", "warning", "ok"];
const MARKS = {
  offer: ["cyan", "→"],
  unasked: ["dim", "·"],
  ok: ["green", "✓"],
  warning: ["yellow", "!"],
  problem: ["red", "✗"],
} as const;
const MORE = "`raybridge doctor --all` shows each finding.";

/** What to do comes first, and then the rest. Long groups are cut so that it fits in 60 lines of that width. */
export function reportOf(findings: Finding[], width: number): string[] {
  const blocks = blocksOf(findings, width);
  const heightOf = (lines: string[]): number =>
    lines.reduce((sum, line) => sum + Math.max(1, Math.ceil(stripVTControlCharacters(line).length / width)), 0);
  let maxRows = Math.min(MAX_LINES, Math.max(...blocks.map(({ rows }) => rows.length)));
  // What is in order gives way first.
  let lines = layOut(blocks, maxRows, maxRows);
  for (; heightOf(lines) > MAX_LINES && maxRows >= 0; maxRows--) lines = layOut(blocks, maxRows, 0);
  return lines;
}

export function linesOf(finding: Finding, details: string[] = []): string[] {
  const { subject, level, message, fix, offer, isUnasked } = finding;
  const [color, mark] = MARKS[offer ? "offer" : isUnasked ? "unasked" : level];
  return [
    `${paint(color, mark)} ${paint("bold", subject)}: ${message}`,
    ...details,
    ...(fix ? [`  ${paint("dim", "Fix:")} ${fix}`] : []),
    ...(offer ? [`  ${offer}`] : []),
  ];
}

function layOut(blocks: Block[], maxRows: number, maxRowsInOrder: number): string[] {
  const section = (heading: string, some: Block[], most: number): string[] =>
    some.length > 0
      ? [paint("bold", heading), ...some.flatMap((block) => linesOf(block, rowsOf(block, most))), ""]
      : [];
  const toDo = blocks.filter(({ level, offer }) => level !== "ok" || offer);
  toDo.sort((a, b) => URGENCY.indexOf(a.level) - URGENCY.indexOf(b.level));
  const rest = blocks.filter((block) => !toDo.includes(block));
  return [
    ...(toDo.length > 0 ? section("To do", toDo, maxRows) : [paint("bold", "Nothing to do"), ""]),
    ...section("Checked", rest, maxRowsInOrder),
    paint("dim", MORE),
  ];
}

function rowsOf({ rows }: Block, most: number): string[] {
  const left = most > 0 ? rows.slice(most).flat().length : 0;
  const shown = rows.slice(0, most).map((row) => row.join(SEPARATOR));
  return [...shown, ...(left > 0 ? [`and ${left} more`] : [])].map((row) => INDENT + row);
}

function blocksOf(findings: Finding[], width: number): Block[] {
  const groups = new Map<unknown, [Finding, ...Finding[]]>();
  for (const finding of findings) {
    const key = finding.group ? `${finding.level} ${finding.group.title}` : finding;
    if (!groups.get(key)?.push(finding)) groups.set(key, [finding]);
  }
  return [...groups.values()].map((members) => {
    const [first] = members;
    if (!first.group || members.length === 1) return { ...first, rows: [] };
    const { title, fix, offer } = first.group;
    const items = members.flatMap(({ group }) => group?.item ?? []);
    return {
      ...first,
      subject: title,
      message: String(members.length),
      fix,
      offer,
      rows: pack(items, width - INDENT.length),
    };
  });
}

/** As many in a row as fit. */
function pack(items: string[], width: number): string[][] {
  const rows: string[][] = [];
  for (const item of items) {
    const last = rows.at(-1);
    if (last && [...last, item].join(SEPARATOR).length <= width) last.push(item);
    else rows.push([item]);
  }
  return rows;
}
