import { setTimeout as sleep } from "node:timers/promises";
import type { Bundle, Paths } from "../settings/paths";
import { childEnvironment } from "../system/environment";
import { LIMITS } from "../util/limits";
import { runProgram } from "../system/programs";
import { within } from "../util/promises";
import { clip, oneLine } from "../util/text";
import { connectToServer } from "./control";
import type { Launch } from "./launches";
import { HOST_VARIABLE, type RaycastHost } from "./origin";

const LAUNCH_MS = 30_000;
const STOP_MS = LIMITS.shutdownMs + 3 * LIMITS.graceMs;

/**
 * Starts the server through a launcher that exits once it is ready, and gives its pid. A direct child would become a
 * zombie when it ends, since Raycast unloads the command that should collect it.
 */
export async function launchServer(
  paths: Paths,
  bundle: Bundle,
  instance: string,
  host?: RaycastHost,
): Promise<number> {
  const { execa } = await import("execa");
  const { failed, stdout, stderr } = await execa(process.execPath, [bundle.entry, "launch", instance], {
    env: { ...childEnvironment(), HOME: paths.home, [HOST_VARIABLE]: JSON.stringify(host) },
    extendEnv: false,
    cwd: paths.home,
    stdin: "ignore",
    timeout: LAUNCH_MS,
    // Unloading the command must not end the launcher halfway.
    cleanup: false,
    reject: false,
  });
  if (!failed) return Number(stdout);
  const reason =
    /^(?:raybridge: |\w*Error\b:? ?)(.*)/m.exec(stderr ?? "")?.[1] ?? "The server did not start. Reinstall RayBridge.";
  throw new Error(clip(oneLine(reason), 500));
}

/** Asks the server to stop, and waits until it has. One that does not answer is killed, if its pid is proven ours. */
export async function stopServer(paths: Paths, launch: Launch | undefined, isAnswering: boolean): Promise<void> {
  const server = await connectToServer(paths);
  const endsWithin = (ms: number): Promise<boolean | undefined> =>
    within(
      ms,
      (server?.closed ?? sleep(100)).then(() => true),
    );
  if (server && isAnswering) {
    server.call("stop").catch(() => {});
    if (await endsWithin(STOP_MS)) return;
  }
  try {
    if (launch?.pid && (await isOurs(launch.pid, launch.instance))) {
      process.kill(launch.pid, "SIGKILL");
      await endsWithin(LIMITS.graceMs);
    } else if (server && !(await endsWithin(LIMITS.graceMs))) {
      throw new Error("A RayBridge server is running, and does not answer. Quit its node process in Activity Monitor.");
    }
  } finally {
    server?.close();
  }
}

async function isOurs(pid: number, instance: string): Promise<boolean> {
  try {
    // Saves starting a program for a pid that is gone.
    process.kill(pid, 0);
    return (await runProgram("ps", ["-ww", "-o", "command=", "-p", String(pid)]))
      .trim()
      .endsWith(` daemon ${instance}`);
  } catch {
    return false;
  }
}
