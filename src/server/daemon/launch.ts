import { spawn } from "node:child_process";
import { openSync, renameSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { makePrivateFolder } from "../../core/system/files";
import type { Bundle, Paths } from "../../core/settings/paths";
import { crashReason } from "../../core/supervisor/launches";

/** What the server tells its launcher, once. */
export type Readiness = { error?: string };

const READY_MS = 20_000;

/**
 * On Linux, glibc would otherwise hold on to the memory of every worker that has ended. The threshold is just below the
 * 32 KiB blocks in which V8 compiles, and an arena that a worker has to itself is empty once the worker has ended.
 * macOS ignores all this.
 */
const GLIBC_TUNABLES = [
  "mmap_threshold=32000",
  "top_pad=0",
  "tcache_count=0",
  "mxfast=0",
  "arena_max=64",
  "trim_threshold=0",
]
  .map((tunable) => `glibc.malloc.${tunable}`)
  .join(":");

/** Starts the detached server, and gives its pid once it serves. The caller then exits, and init adopts the server. */
export function launch(paths: Paths, bundle: Bundle, instance: string): Promise<number | undefined> {
  const server = spawn(process.execPath, [bundle.entry, "daemon", instance], {
    detached: true,
    env: { ...process.env, GLIBC_TUNABLES },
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
