import { AI, BrowserExtension, environment, getPreferenceValues, WindowManagement } from "@raycast/api";
import { noteLending } from "../../core/settings/lending";
import type { Paths } from "../../core/settings/paths";

/** Notes what may be borrowed where workers find it. True if lending is on. */
export function shareLending(paths: Paths): boolean {
  const { lendApis } = getPreferenceValues<Preferences>();
  const apis = Object.entries({ AI, BrowserExtension, WindowManagement });
  const access = (): Record<string, boolean> =>
    Object.fromEntries(apis.map(([name, api]) => [name, environment.canAccess(api)]));
  noteLending(paths, lendApis ? { ...access(), getSelectedText: true } : {});
  return lendApis;
}
