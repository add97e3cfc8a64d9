import { join } from "node:path";
import { decodeText } from "../settings/encoding";
import type { Paths } from "../settings/paths";
import { readIfPresent } from "../system/files";
import { type App, APPS, PLAIN_JSON } from "./apps";
import { lacksAuto } from "./formats";
import { isFound } from "./places";
import { receiptStore } from "./receipts";
import { readRecord } from "./records";

export interface Survey {
  /** On this Mac. */
  found: App[];
  connected: App[];
  /** Those of the connected that are offered `auto`. */
  withoutAuto: App[];
  others: App[];
}

/** A quick look, fit for the menu: it parses no app's file. `doctor` takes the close one. */
export function surveyApps(paths: Paths): Survey {
  const connected = APPS.filter((app) => looksConnected(paths, app));
  const found = APPS.filter((app) => connected.includes(app) || isFound(paths, app));
  const withoutAuto = connected.filter((app) => lacksAuto(paths, receiptStore(paths, app).read()?.format));
  return { found, connected, withoutAuto, others: [...APPS.filter((app) => !found.includes(app)), PLAIN_JSON] };
}

function looksConnected(paths: Paths, app: App): boolean {
  try {
    const receipt = receiptStore(paths, app).read();
    const bytes = receipt && readRecord(paths, receipt.client) && readIfPresent(join(paths.home, receipt.file));
    return !!bytes && decodeText(bytes).text.includes("bin/raybridge");
  } catch {
    return false;
  }
}
