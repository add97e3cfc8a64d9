import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Paths } from "../settings/paths";
import { childEnvironment } from "../system/environment";
import { clip, oneLine } from "../util/text";

const IN_APP = "Applications/Tailscale.app/Contents/MacOS/Tailscale";
const TIMEOUT_MS = 20_000;
const APPROVAL_URL = /https:\/\/login\.tailscale\.com\/\S+(?=\s)/;

/** Tailscale wants the owner of the tailnet to allow Funnel first, at `url`. */
export class ApprovalNeeded extends Error {
  constructor(readonly url: string) {
    super("Allow Funnel on Tailscale's page, then turn it on again.");
  }
}

/** The app puts nothing on the PATH unless the user asks it to. */
export function findTailscale({ home }: Paths): string | undefined {
  const onPath = (childEnvironment().PATH ?? "").split(delimiter).map((folder) => join(folder, "tailscale"));
  return [join(home, IN_APP), ...onPath, join("/", IN_APP)].find(existsSync);
}

/** Gives what it printed. It may wait for an approval for ever, so it is ended as soon as it asks for one. */
export async function runTailscale(program: string, args: string[]): Promise<string> {
  const { execa } = await import("execa");
  const child = execa(program, args, {
    // Without this, the app's program may open its window instead.
    env: { ...childEnvironment(), TAILSCALE_BE_CLI: "1" },
    extendEnv: false,
    stdin: "ignore",
    all: true,
    timeout: TIMEOUT_MS,
    reject: false,
  });
  let printed = "";
  const approvalUrl = (): string | undefined => (args.includes("--json") ? undefined : APPROVAL_URL.exec(printed)?.[0]);
  child.all?.on("data", (chunk) => {
    printed += chunk;
    if (approvalUrl()) child.kill();
  });

  const { failed, timedOut, stdout, stderr, code, exitCode } = await child;
  const url = approvalUrl();
  if (url) throw new ApprovalNeeded(url);
  if (timedOut) throw new Error("Tailscale does not answer. Open its app, and try again.");
  if (failed)
    throw new Error(`Tailscale failed: ${clip(oneLine(stderr || stdout || ""), 300) || code || `status ${exitCode}`}`);
  return stdout;
}
