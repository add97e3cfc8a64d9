import { environment, LaunchType, showHUD } from "@raycast/api";
import { LENDING_PREFERENCE } from "./core/messages/loan";
import { resolvePaths } from "./core/settings/paths";
import { shareLending } from "./ui/lend/access";
import { lenderFor } from "./ui/lend/lender";
import { serveLoans } from "./ui/lend/loans";

/** Anyone can open a deeplink, so it only wakes this command. The work comes from the user's private sockets. */
export default async function Command(): Promise<void> {
  const paths = resolvePaths();
  const isOn = shareLending(paths);
  if (isOn) await serveLoans(paths, lenderFor);
  if (environment.launchType !== LaunchType.UserInitiated) return;
  await showHUD(isOn ? "RayBridge: Lending is on" : `RayBridge: Turn on "${LENDING_PREFERENCE}" in its preferences`);
}
