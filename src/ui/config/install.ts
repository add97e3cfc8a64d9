import { spawnSync } from "node:child_process";
import * as z from "zod/mini";
import type { App } from "../../core/clients/apps";
import { check, tryParseJson } from "../../core/util/json";
import { bundle, paths } from "../server";

const TIMEOUT_MS = 30_000;

const refusal = z.object({ error: z.string(), isNameTaken: z.boolean() });

export class NameTaken extends Error {}

/**
 * Has the command line edit an app's file, which keeps three parsers and a file of any size out of Raycast's heap.
 * Synchronous, since Raycast may unload a menu at any await.
 */
export function editApp(command: "install" | "uninstall", app: App, flags: string[] = []): void {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bundle.entry, command, app.id, "--json", ...flags], {
    env: { HOME: paths.home },
    encoding: "utf8",
    timeout: TIMEOUT_MS,
  });
  if (status === 0) return;
  const { data } = check(refusal, tryParseJson(stdout));
  if (data) throw data.isNameTaken ? new NameTaken(data.error) : new Error(data.error);
  throw new Error(
    /^raybridge: (.*)/m.exec(stderr ?? "")?.[1] ?? `Run \`raybridge ${command} ${app.id}\` to see why it failed.`,
  );
}
