import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { Paths } from "./paths";
import { Store } from "./store";

const schema = z.object({ raycastVersion: z.string(), readDatabase: z.boolean() });
export type RaycastApp = z.infer<typeof schema>;

/** What only a command inside Raycast can know, noted for the processes outside it. */
export function raycastAppStore(paths: Paths): Store<RaycastApp> {
  return new Store(join(paths.state, "raycast.json"), schema);
}

export function isRaycast2(paths: Paths, app: RaycastApp | undefined): boolean {
  return parseInt(app?.raycastVersion ?? "1") >= 2 || existsSync(join(paths.raycastSupport, "settings_v2.db"));
}

export function canReadDatabase(paths: Paths): boolean {
  if (!existsSync(paths.raycastDatabase)) return false;
  const app = raycastAppStore(paths).read();
  return app?.readDatabase !== false && !isRaycast2(paths, app);
}
