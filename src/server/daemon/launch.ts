import { spawn } from "node:child_process";
import { openSync, renameSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { makePrivateFolder } from "../../core/system/files";
import type { Bundle, Paths } from "../../core/settings/paths";
import { crashReason } from "../../core/supervisor/launches";

/** What the server tells its launcher, once. */
export type Readiness = { error?: string };

const READY_MS = 20_000;

/** Starts the detached server, and gives its pid once it serves. The caller then exits, and init adopts the server. */
export function launch(paths: Paths, bundle: Bundle, instance: string): Promise<number | undefined> {
  const server = spawn(process.execPath, [bundle.entry, "daemon", instance], {
    detached: true,
    stdio: ["ignore", "ignore", openCrashLog(paths), "ipc"],
  });
  return new Promise((resolve, reject) => {
    setTimeout(() => server.kill("SIGKILL"), READY_MS);
    server.on("error", reject).on("close", () => reject(new Error(crashReason(paths))));
    server.on("message", ({ error }: Readiness) =>
      error ? server.on("exit", () => reject(new Error(error))) : resolve(server.pid),
    );
  });
}

/** A tick restarts a crashed server before anyone has read why, so the last report moves aside. */
function openCrashLog({ crashLog }: Paths): number {
  makePrivateFolder(dirname(crashLog));
  if (statSync(crashLog, { throwIfNoEntry: false })?.size) renameSync(crashLog, `${crashLog}.1`);
  return openSync(crashLog, "w", 0o600);
}
