import { spawnSync } from "node:child_process";
import * as z from "zod/mini";
import type { App } from "../../core/clients/apps";
import { receiptStore } from "../../core/clients/receipts";
import { readRecord } from "../../core/clients/records";
import { check, tryParseJson } from "../../core/util/json";
import { SAFE_LEVEL } from "../levels";
import { bundle, paths } from "../server";

const TIMEOUT_MS = 30_000;

const refusal = z.object({ error: z.string(), isNameTaken: z.boolean() });

export class NameTaken extends Error {}

/** A new client gets the safe level. One whose entry is only being put back keeps the level that it has. */
export function installApp(app: App, flags: string[] = []): void {
  const client = readRecord(paths, receiptStore(paths, app).read()?.client ?? app.id);
  editApp("install", app, client?.confirm ? flags : [...flags, "--confirm", SAFE_LEVEL]);
}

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
