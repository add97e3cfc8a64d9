import { abbreviateHome, type Paths } from "../../core/settings/paths";
import { count, joinPresent, oneLine } from "../../core/util/text";
import type { Context, JsonFlag } from "../context";
import { paint, print, printJson } from "../output";
import { examine } from "./examine";
import type { Finding } from "./finding";
import { linesOf, reportOf } from "./report";

interface DoctorFlags extends JsonFlag {
  all?: boolean;
  mac?: boolean;
}

export async function doctor(context: Context, { json, all, mac }: DoctorFlags): Promise<void> {
  const say = (lines: string[]): void => (json ? undefined : print(lines.join("\n")));
  const findings = (await examine(context.paths)).map((finding) => safeToShare(context.paths, finding));
  say(all ? findings.flatMap((finding) => linesOf(finding)) : reportOf(findings, process.stdout.columns || 80));

  const countOf = (level: Finding["level"]): number => findings.filter((finding) => finding.level === level).length;
  if (mac) {
    say(["", paint("bold", "Tried on this Mac")]);
    for await (const made of (await import("./mac/check")).checkMac(context)) {
      const finding = safeToShare(context.paths, made);
      findings.push(finding);
      say(linesOf(finding));
    }
    // Check This Mac shows this last line.
    say(["", `${count(countOf("problem"), "problem")}, ${count(countOf("warning"), "warning")}`]);
  }
  if (countOf("problem") > 0) process.exitCode = 1;
  if (json) printJson({ findings: findings.map(asJson) });
}

/** To a script, a `fix` means that something is wrong, so an offer is part of the message. */
function asJson({ subject, level, message, fix, offer }: Finding): object {
  return { subject, level, message: joinPresent([message, offer], ". "), fix };
}

function safeToShare(paths: Paths, { subject, message, fix, group, ...rest }: Finding): Finding {
  const safe = (text: string): string => oneLine(abbreviateHome(paths, text));
  return {
    ...rest,
    subject: safe(subject),
    message: safe(message),
    fix: fix && safe(fix),
    group: group && {
      ...group,
      title: safe(group.title),
      item: group.item && safe(group.item),
      fix: group.fix && safe(group.fix),
    },
  };
}
