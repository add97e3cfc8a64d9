import type { JsonObject } from "../../core/util/json";
import { setUpPlace } from "../../core/util/product";
import type { Run } from "./run";

export function unavailableError(api: string, reason: string): Error {
  return new Error(`${api} is not available through RayBridge: ${reason}. Use Raycast itself for this.`);
}

export function unavailable(api: string, reason: string): () => Promise<never> {
  return () => Promise.reject(unavailableError(api, reason));
}

/** Raycast's settings are not the ones that a run goes by. */
export function createPreferenceOpeners(run: Run): JsonObject {
  const { name } = run.job.extension;
  const open = (): Promise<never> =>
    Promise.reject(run.refuse(new Error(`${name} wants its preferences changed. Do that in ${setUpPlace(name)}.`)));
  return { openCommandPreferences: open, openExtensionPreferences: open };
}
