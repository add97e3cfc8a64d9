import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Flaw } from "../../core/settings/config-file";
import { type Finding, ok, problem, warning } from "./finding";

/** One of the files that the user writes. `error` says why it cannot be read at all. */
export function checkFile(file: string, error: string | undefined, flaws: Flaw[]): Finding[] {
  const subject = basename(file);
  if (error) return [problem(subject, error, "Correct the file. RayBridge does not change it meanwhile.")];
  if (flaws.length === 0) return [ok(subject, existsSync(file) ? "is valid" : "is absent, so the defaults apply")];
  return flaws.map(({ line, message, withholds }) => {
    const item = `line ${line}: ${message}`;
    return {
      ...(withholds ? problem : warning)(subject, item, `Correct line ${line} of ${file}.`),
      group: { title: `Flaws in ${subject}`, item, fix: `Correct these lines of ${file}.` },
    };
  });
}
