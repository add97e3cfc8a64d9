import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../../context";
import type { Trial } from "./trial";

export interface Step {
  subject: string;
  /** What to do if it fails. */
  fix?: string;
  /** Says what worked, or throws what did not. Either way, it puts back what it has changed. */
  run(trial: Trial, context: Context): Promise<string>;
}

/** The step could not tell, or found something that does not stop RayBridge from working. */
export class Doubt extends Error {}

const PATIENCE_MS = 15_000;

export function expectThat(isSo: boolean, otherwise: string): void {
  if (!isSo) throw new Error(otherwise);
}

export async function eventually(isSo: () => boolean | Promise<boolean>, otherwise: string): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await isSo())) {
    expectThat(performance.now() < deadline, otherwise);
    await sleep(100);
  }
}
