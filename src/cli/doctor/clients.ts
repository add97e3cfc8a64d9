import { type App, APPS } from "../../core/clients/apps";
import { AUTO_FLAGS, AUTO_WARNING, lacksAuto } from "../../core/clients/formats";
import { receiptStore } from "../../core/clients/receipts";
import { readRecords } from "../../core/clients/records";
import { damageOf } from "../../core/clients/registry";
import type { Paths } from "../../core/settings/paths";
import { messageOf } from "../../core/util/errors";
import { openAppFile } from "../install/app-file";
import { isSwitchedOff, recognize } from "../install/own-entry";
import { type Finding, ok, warning } from "./finding";

/** The apps that lead to RayBridge, or once did. Those that never did are none of its business. */
export function checkClients(paths: Paths): Finding[] {
  const damaged = readRecords(paths).damaged.map((name) => ({
    ...warning("Clients", `"${name}" is damaged`, damageOf(name)),
    group: {
      title: "Damaged clients",
      item: name,
      fix: "They have no access. Run `raybridge clients remove NAME` for each, and add it again.",
    },
  }));
  return [...APPS.flatMap((app) => checkApp(paths, app)), ...damaged];
}

function checkApp(paths: Paths, app: App): Finding[] {
  const { id, title } = app;
  const wasConnected = !!receiptStore(paths, app).read();
  const stale = (message: string, item: string): Finding => ({
    ...warning(title, message, reconnect(id)),
    group: { title: "Stale clients", item: `${id}: ${item}`, fix: reconnect("CLIENT") },
  });
  try {
    const { file, entry } = openAppFile(paths, app);
    const own = recognize(paths, entry);
    if (!own) return wasConnected ? [stale(`its entry is gone from ~/${file}`, "its entry is gone")] : [];
    if (own.flaw) return [stale(`its entry in ~/${file} is stale: ${own.flaw}`, own.flaw)];
    if (isSwitchedOff(own)) {
      const group = { title: "Switched off", item: title, fix: "Switch RayBridge's entry on in each of them." };
      return [{ ...warning(title, `its entry in ~/${file} is switched off`, `Switch it on in ${title}.`), group }];
    }
    const connected = ok(title, `is connected in ~/${file}`);
    if (!lacksAuto(paths, own.format)) return [{ ...connected, group: { title: "Connected clients", item: title } }];
    const group = { title: "Connected without the layout auto", item: id, offer: offerAuto("CLIENT") };
    return [{ ...connected, offer: offerAuto(id), group }];
  } catch (error) {
    const group = { title: "Clients' files", item: messageOf(error), fix: "Correct those files." };
    return wasConnected ? [{ ...warning(title, messageOf(error), "Correct the file."), group }] : [];
  }
}

function reconnect(id: string): string {
  return `Run \`raybridge install ${id}\` to connect it again, or \`raybridge uninstall ${id}\`.`;
}

function offerAuto(id: string): string {
  return `For a shorter list of tools and brief results, run \`raybridge install ${id} ${AUTO_FLAGS.join(" ")}\`. ${AUTO_WARNING}`;
}
