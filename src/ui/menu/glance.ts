import { existsSync } from "node:fs";
import { join } from "node:path";
import { listQuestions, type WaitingQuestion } from "../../core/approvals/questions";
import { lacksAuto } from "../../core/clients/formats";
import { type ClientRecord, readRecords } from "../../core/clients/records";
import { type Survey, surveyApps } from "../../core/clients/survey";
import { writeAtomically } from "../../core/system/files";
import { paths } from "../server";

/** What the menu reads before it paints, since it is quick, and must neither be out of date nor lie in a cache. */
export interface Glance {
  questions: WaitingQuestion[];
  apps: Survey;
  /** The names of the paired clients that are offered `auto`. */
  pairedWithoutAuto: string[];
  isAutoDeclined: boolean;
}

const AUTO_DECLINED = join(paths.state, "auto-declined");

export function takeGlance(): Glance {
  const isOffered = (client: ClientRecord): boolean => client.kind === "paired" && lacksAuto(paths, client);
  return {
    questions: orElse(() => listQuestions(paths), []),
    apps: orElse(() => surveyApps(paths), { found: [], connected: [], withoutAuto: [], others: [] }),
    pairedWithoutAuto: orElse(() => readRecords(paths).clients.filter(isOffered), []).map(({ name }) => name),
    isAutoDeclined: existsSync(AUTO_DECLINED),
  };
}

export function declineAuto(): void {
  writeAtomically(AUTO_DECLINED, "");
}

/** Whatever cannot be read, the menu still has to offer Stop Server. */
function orElse<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}
