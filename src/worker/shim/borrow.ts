import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { type Borrower, type Lender, LENDING_COMMAND, type LentFunction, LOAN_SUFFIX } from "../../core/messages/loan";
import type { Paths } from "../../core/settings/paths";
import { Channel } from "../../core/supervisor/channel";
import { runProgram } from "../../core/system/programs";
import { LIMITS } from "../../core/util/limits";
import { commandLink } from "../../core/util/product";
import { unlessAborted, within } from "../../core/util/promises";
import { claimSocketFolder } from "../../core/supervisor/control";
import { gate } from "../effects/gate";

export interface Loan extends Partial<Borrower> {
  name: LentFunction;
  args: unknown[];
  signal?: AbortSignal;
}

/** A command that is running already finds the loan within this time. */
const HEAD_START_MS = 80;
/** Raycast may drop a launch that comes just as the command ends. */
const WAKE_AGAIN_MS = 2000;

let wokenAt = -Infinity;

/** Has RayBridge's command in Raycast call the real function. Gives nothing if the command did not come. */
export async function borrow(paths: Paths, loan: Loan): Promise<{ value: unknown } | undefined> {
  const { name, args, data, signal = new AbortController().signal } = loan;
  const socket = await meetLender(paths, signal);
  if (!socket) return undefined;
  const channel = new Channel<Lender>(socket);
  let isClosed = false;
  channel.local = { data };
  void channel.closed.then(() => (isClosed = true));
  try {
    return { value: await unlessAborted(signal, channel.call("carryOut", name, args)) };
  } catch (error) {
    throw isClosed ? new Error(`Raycast stopped before it had answered ${name}.`) : error;
  } finally {
    channel.close();
  }
}

async function meetLender(paths: Paths, signal: AbortSignal): Promise<Socket | undefined> {
  const folder = gate.unwatched(() => claimSocketFolder(paths));
  // No longer than the control socket's name, which is known to fit.
  const file = join(folder, randomBytes(4).toString("hex").slice(1) + LOAN_SUFFIX);
  const server = createServer();
  server.maxConnections = 1;
  const arrival = unlessAborted(signal, new Promise<Socket>((resolve) => server.once("connection", resolve)));
  arrival.catch(() => {});
  try {
    await once(server.listen(file), "listening");
    gate.unwatched(() => chmodSync(file, 0o600));
    const deadline = performance.now() + LIMITS.lenderMs;
    while (performance.now() < deadline) {
      const socket = await within(HEAD_START_MS, arrival);
      if (socket) {
        wokenAt = -Infinity;
        return socket;
      }
      wake();
    }
    return undefined;
  } finally {
    server.close();
  }
}

/** Parallel loans share one launch. If it fails, nobody comes, and that is what the extension is told. */
function wake(): void {
  if (performance.now() - wokenAt < WAKE_AGAIN_MS) return;
  wokenAt = performance.now();
  runProgram("open", ["-g", `${commandLink(LENDING_COMMAND)}?launchType=background`]).catch(() => {});
}
