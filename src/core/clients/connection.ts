import type { Bundle, Paths } from "../settings/paths";
import { updateLauncherScript } from "../supervisor/launcher-script";
import { apiKeyOf, optionsOf, readWish } from "../supervisor/wish";
import { addressesOf } from "./addresses";
import { newFormat } from "./formats";
import type { Connection } from "./snippets";

/** A connection for each of the detached server's addresses. They hold whether or not it is running now. */
export function connectionsTo(paths: Paths, bundle: Bundle): [Connection, ...Connection[]] {
  updateLauncherScript(paths, bundle);
  const wish = readWish(paths);
  const options = optionsOf(wish);
  const common = {
    key: options.noAuth ? undefined : apiKeyOf(paths, wish),
    launcher: paths.launcher,
    format: newFormat(paths),
    callSeconds: options.timeoutSeconds,
  };
  const [first = "", ...others] = addressesOf(options);
  return [{ ...common, url: first }, ...others.map((url) => ({ ...common, url }))];
}
