import { spawn } from "node:child_process";
import { join } from "node:path";
import type { App } from "../../core/clients/apps";
import type { Paths } from "../../core/settings/paths";

/** Where an app's file is until it is complete: not beside it, in a folder that may be synced or committed. */
export function draftOf(paths: Paths, app: App): string {
  return join(paths.state, "installed", `${app.id}.draft`);
}

/**
 * Runs `write`, which makes the file `draft` and renames it. A draft holds other servers' secrets, so a shell stands by
 * to remove it: its input ends without a line if this process is killed.
 */
export function guardingDraft(draft: string, write: () => void): void {
  const guard = spawn("/bin/sh", ["-c", 'read -r done || /bin/rm -f -- "$0"', draft], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // Without it, the next edit removes the draft.
  for (const emitter of [guard, guard.stdin]) emitter.on("error", () => {});
  try {
    write();
  } finally {
    guard.stdin.end("\n");
  }
}
