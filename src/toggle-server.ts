import { launchCommand, type LaunchProps, LaunchType, showHUD } from "@raycast/api";
import { messageOf } from "./core/util/errors";
import { stopUnnoted } from "./core/supervisor/reconcile";
import { readWish, wishStopped } from "./core/supervisor/wish";
import { wishStarted } from "./ui/first-start";
import { describeServer, paths, syncServer } from "./ui/server";

export default async function Command({ launchContext, launchType }: LaunchProps): Promise<void> {
  const outcome = await toggle(launchContext?.isWishRecorded === true).catch(messageOf);
  // It throws if the user has disabled the menu.
  await launchCommand({ name: "menu-bar", type: LaunchType.Background }).catch(() => {});
  // Last, since a HUD starts the unloading.
  if (launchType === LaunchType.UserInitiated) await showHUD(`RayBridge: ${outcome}`);
}

/** The menu records what the user wants itself, and leaves only the slow part to this command. */
async function toggle(isWishRecorded: boolean): Promise<string> {
  if (!isWishRecorded) {
    if (!readWish(paths).isRunning) wishStarted(paths);
    else if (!wishStopped(paths)) return stopUnnoted(paths);
  }
  const { state, problem } = await syncServer();
  return problem ?? (state.kind === "failing" ? state.reason : describeServer(state));
}
