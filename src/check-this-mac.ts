import { Clipboard, environment, showHUD, showToast, Toast } from "@raycast/api";
import { childEnvironment } from "./core/system/environment";
import { count } from "./core/util/text";
import { bundle, paths, syncServer } from "./ui/server";

export default async function Command(): Promise<void> {
  await showToast(Toast.Style.Animated, "Checking this Mac", "macOS may ask for permissions");
  await syncServer();

  const { execa } = await import("execa");
  const { stdout, stderr, exitCode } = await execa(process.execPath, [bundle.entry, "doctor", "--mac"], {
    env: { ...childEnvironment(), HOME: paths.home },
    extendEnv: false,
    cwd: paths.home,
    stdin: "ignore",
    // If this command is unloaded, the check still has to put things back.
    cleanup: false,
    reject: false,
  });
  const marked = (mark: string): number => stdout.split("\n").filter((line) => line.startsWith(mark)).length;
  const [problems, warnings] = [marked("✗"), marked("!")];
  const hasEnded = exitCode === (problems > 0 ? 1 : 0) && !/^raybridge: /m.test(stderr);
  const ending = hasEnded ? [] : ["The check did not finish. Run `raybridge doctor --mac` in a terminal to see why."];

  await Clipboard.copy([`Check This Mac, in Raycast ${environment.raycastVersion}`, stdout, ...ending].join("\n"));
  const verdict = hasEnded
    ? `${count(problems, "problem")}, ${count(warnings, "warning")}`
    : "The check did not finish";
  // Last, since a HUD starts the unloading.
  await showHUD(`RayBridge: ${verdict}. The report is on the clipboard`);
}
