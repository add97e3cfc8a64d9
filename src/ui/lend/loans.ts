import { rmSync } from "node:fs";
import { connect } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Borrower, type Lender, LOAN_SUFFIX } from "../../core/messages/loan";
import type { Paths } from "../../core/settings/paths";
import { Channel } from "../../core/supervisor/channel";
import { ownsSocketFolder } from "../../core/supervisor/control";
import { listIfPresent } from "../../core/system/files";
import { codeOf } from "../../core/util/errors";

const POLL_MS = 25;
/** One request is often followed by another, which then needs no waking. */
const LINGER_MS = 500;

/** Serves the loans that are waiting, and those that come meanwhile: Raycast runs a command only once at a time. */
export async function serveLoans(paths: Paths, lenderFor: (channel: Channel<Borrower>) => Lender): Promise<void> {
  if (!ownsSocketFolder(paths)) return;
  const folder = dirname(paths.socket);
  const seen = new Set<string>();
  let open = 0;

  for (let busyAt = performance.now(); performance.now() - busyAt < LINGER_MS; await sleep(POLL_MS)) {
    for (const name of listIfPresent(folder).filter((name) => name.endsWith(LOAN_SUFFIX) && !seen.has(name))) {
      const file = join(folder, name);
      // A process that was killed leaves its socket behind.
      const socket = connect(file).on(
        "error",
        (error) => codeOf(error) === "ECONNREFUSED" && rmSync(file, { force: true }),
      );
      const channel = new Channel<Borrower>(socket);
      channel.local = lenderFor(channel);
      seen.add(name);
      open++;
      void channel.closed.then(() => open--);
    }
    if (open > 0) busyAt = performance.now();
  }
}
