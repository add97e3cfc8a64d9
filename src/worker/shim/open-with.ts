import type { Application } from "@raycast/api";
import { runProgram } from "../../core/system/programs";
import { isBundleId } from "../../core/util/names";

/** Opens a URL or an absolute path, in an app that is given by its path, its bundle id or its name. */
export async function openWith(application: Application | string | undefined, target: string): Promise<unknown> {
  const app =
    typeof application === "object" ? application?.path || application?.bundleId || application?.name : application;
  const open = (...flags: string[]): Promise<string> => runProgram("open", [...flags, target]);
  if (!app) return open();
  if (!isBundleId(app)) return open("-a", app);
  // It may be a name after all. If it is neither, the first error is the likelier one.
  return open("-b", app).catch((error) => open("-a", app).catch(() => Promise.reject(error)));
}

export function nameOf(application: Application | string | undefined): string | undefined {
  return (
    (typeof application === "object" ? application?.name || application?.bundleId || application?.path : application) ||
    undefined
  );
}
