import { abbreviateHome } from "../core/settings/paths";
import { oneLine } from "../core/util/text";
import type { Context, JsonFlag } from "./context";
import { examine } from "./findings";
import { paint, print, printJson } from "./output";

const MARKS = { ok: ["green", "✓"], warning: ["yellow", "!"], problem: ["red", "✗"] } as const;

export async function doctor({ paths }: Context, { json }: JsonFlag): Promise<void> {
  const safe = (text: string): string => oneLine(abbreviateHome(paths, text));
  const findings = (await examine(paths)).map(({ subject, level, message, fix }) => ({
    subject: safe(subject),
    level,
    message: safe(message),
    fix: fix && safe(fix),
  }));
  if (findings.some(({ level }) => level === "problem")) process.exitCode = 1;
  if (json) return printJson({ findings });

  for (const { subject, level, message, fix } of findings) {
    const [color, mark] = MARKS[level];
    print(`${paint(color, mark)} ${paint("bold", subject)}: ${message}`);
    if (fix) print(`  ${paint("dim", "Fix:")} ${fix}`);
  }
}
