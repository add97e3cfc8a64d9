import { isObject, type JsonObject } from "../../core/util/json";
import type { Run } from "./run";
import { unavailableError } from "./unavailable";

/** What API 2.x has beyond the 1.104 types that the rest of the shim follows. */
export function addVersion2(api: JsonObject, run: Run): JsonObject {
  const refused = (name: string) => (): Promise<never> =>
    Promise.reject(run.refuse(unavailableError(name, "Raycast AI answers only inside Raycast")));
  if (isObject(api.AI)) {
    api.AI.refreshModels = refused("AI.refreshModels");
    api.AI.experimental_decide = refused("AI.experimental_decide");
  }
  // In Raycast too, it does nothing unless a developer has turned memory reporting on.
  api.captureMemorySnapshot = (): void => {};
  return api;
}
