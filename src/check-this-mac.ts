import { Clipboard, environment, showHUD, showToast, Toast } from "@raycast/api";
import { childEnvironment } from "./core/system/environment";
import { bundle, paths, syncServer } from "./ui/server";

/** Raycast kills a command's own children when it unloads it. As a shell's child, the check still puts things back. */
const AS_GRANDCHILD = '"$@" & wait $!';
const VERDICT = /^\d+ problems?, \d+ warnings?$/m;

export default async function Command(): Promise<void> {
  await showToast(Toast.Style.Animated, "Checking this Mac", "macOS may ask for permissions");
  await syncServer();

  const { execa } = await import("execa");
  const doctor = [process.execPath, bundle.entry, "doctor", "--mac"];
  const { stdout } = await execa("/bin/sh", ["-c", AS_GRANDCHILD, "sh", ...doctor], {
    env: { ...childEnvironment(), HOME: paths.home },
    extendEnv: false,
    cwd: paths.home,
    stdin: "ignore",
    reject: false,
  });
  const verdict = VERDICT.exec(stdout)?.[0];
  const ending = verdict ? [] : ["The check did not finish. Run `raybridge doctor --mac` in a terminal to see why."];

  await Clipboard.copy([`Check This Mac, in Raycast ${environment.raycastVersion}`, stdout, ...ending].join("\n"));
  // Last, since a HUD starts the unloading.
  await showHUD(`RayBridge: ${verdict ?? "The check did not finish"}. The report is on the clipboard`);
}
