import { existsSync } from "node:fs";
import { usesDatabase } from "../../core/credentials/readiness";
import type { Paths } from "../../core/settings/paths";
import { hasEverBeenUsed } from "../../core/clients/last-use";
import type { Survey } from "../../core/clients/survey";

export type FirstStep = "start" | "import" | "connect";

/** What is left to do before a first call, in order. Nothing once any client has come by. */
export function firstSteps(paths: Paths, isStopped: boolean, { connected }: Survey): FirstStep[] {
  if (hasEverBeenUsed(paths)) return [];
  const steps: FirstStep[] = isStopped ? ["start"] : [];
  if (!existsSync(paths.preferences) && !usesDatabase(paths)) steps.push("import");
  if (connected.length === 0) steps.push("connect");
  return steps;
}
