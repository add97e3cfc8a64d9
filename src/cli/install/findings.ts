import { type App, APPS } from "../../core/clients/apps";
import { receiptStore } from "../../core/clients/receipts";
import { readRecords } from "../../core/clients/records";
import { damageOf } from "../../core/clients/registry";
import type { Paths } from "../../core/settings/paths";
import { messageOf } from "../../core/util/errors";
import type { Finding } from "../findings";
import { openAppFile } from "./app-file";
import { isSwitchedOff, recognize } from "./own-entry";

/** The apps that lead to RayBridge, or once did. Those that never did are none of its business. */
export function checkClients(paths: Paths): Finding[] {
  const damaged = readRecords(paths).damaged.map((name): Finding => ({
    subject: "Clients",
    level: "warning",
    message: `"${name}" is damaged`,
    fix: damageOf(name),
  }));
  return [...APPS.flatMap((app) => checkApp(paths, app)), ...damaged];
}

function checkApp(paths: Paths, app: App): Finding[] {
  const wasConnected = !!receiptStore(paths, app).read();
  const fix = `Run \`raybridge install ${app.id}\` to connect it again, or \`raybridge uninstall ${app.id}\`.`;
  const stale = (message: string, how = fix): Finding[] => [
    { subject: app.title, level: "warning", message, fix: how },
  ];
  try {
    const { file, entry } = openAppFile(paths, app);
    const own = recognize(paths, entry);
    if (!own) return wasConnected ? stale(`its entry is gone from ~/${file}`) : [];
    if (own.flaw) return stale(`its entry in ~/${file} is stale: ${own.flaw}`);
    if (isSwitchedOff(own)) return stale(`its entry in ~/${file} is switched off`, `Switch it on in ${app.title}.`);
    return [{ subject: app.title, level: "ok", message: `is connected in ~/${file}` }];
  } catch (error) {
    return wasConnected ? stale(messageOf(error), "Correct the file.") : [];
  }
}
