import { abbreviateHome } from "../core/settings/paths";
import { oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { examine, type Finding } from "./findings";
import { paint, print, printJson } from "./output";

const MARKS = { ok: ["green", "✓"], warning: ["yellow", "!"], problem: ["red", "✗"] } as const;

export async function doctor(context: Context, { json, mac }: JsonFlag & { mac?: boolean }): Promise<void> {
  const safe = (text: string): string => oneLine(abbreviateHome(context.paths, text));
  const findings: Finding[] = [];
  const add = ({ subject, level, message, fix }: Finding): void => {
    const finding = { subject: safe(subject), level, message: safe(message), fix: fix && safe(fix) };
    findings.push(finding);
    if (!json) printFinding(finding);
  };

  (await examine(context.paths)).forEach(add);
  if (mac) for await (const finding of (await import("./mac/check")).checkMac(context)) add(finding);
  if (findings.some(({ level }) => level === "problem")) process.exitCode = 1;
  if (json) printJson({ findings });
}

function printFinding({ subject, level, message, fix }: Finding): void {
  const [color, mark] = MARKS[level];
  print(`${paint(color, mark)} ${paint("bold", subject)}: ${message}`);
  if (fix) print(`  ${paint("dim", "Fix:")} ${fix}`);
}
