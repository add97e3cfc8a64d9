import { existsSync, lstatSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Access } from "../../core/clients/access";
import { type App, SERVER_NAME } from "../../core/clients/apps";
import { fixedFormat, newFormat, withFlags } from "../../core/clients/formats";
import { type Receipt, receiptStore } from "../../core/clients/receipts";
import { type ClientRecord, readRecord } from "../../core/clients/records";
import { addClient, changeClient, freeName, refuseIfDamaged, removeClient } from "../../core/clients/registry";
import { type Connection, relayEntry } from "../../core/clients/snippets";
import { withLock } from "../../core/settings/lock";
import type { Paths } from "../../core/settings/paths";
import type { Format } from "../../core/util/product";
import { type AppFile, concerning, openAppFile } from "./app-file";
import { withEntry, withoutEntry } from "./edits";
import { isSwitchedOff, type OwnEntry, recognize } from "./own-entry";

export class NameTaken extends Error {}

export interface Change {
  file: string;
  isChanged: boolean;
}

interface Wish {
  connection: Connection;
  /** Gives the share and the level, from those that the app has so far. */
  access(current?: Access): Access;
  /** What flags ask for. */
  format: Format;
  mayReplace?: boolean;
}

interface Connected extends Change {
  client: ClientRecord;
  isOff: boolean;
  /** It had an entry with another layout. */
  mayRenameTools: boolean;
}

/** Points the app at the relay, under a name of its own. */
export function connectApp(paths: Paths, app: App, wish: Wish): Connected {
  return withAppFile(paths, app, (config, own, receipt) => {
    const { file } = config;
    if (config.entry !== undefined && !own && !wish.mayReplace)
      throw new NameTaken(`~/${file} was left alone: it has another server named "${SERVER_NAME}".`);

    // Starting afresh would give it everything, whatever its share was.
    refuseIfDamaged(paths, receipt?.client ?? app.id);
    const known = (own?.isRelay && own.client) || namesakeOf(paths, app);
    const name = known?.name ?? freeName(paths, app.id);
    // An app whose pasted key had a narrow share or a level keeps that.
    const access = wish.access(known ?? own?.client);
    const earlier = own?.format ?? installedFormat(paths, app);
    const format = withFlags(earlier ?? newFormat(paths), wish.format);
    const isAsWished = format.layout === own?.format.layout && format.brief === own?.format.brief;
    const isChanged = !(own?.isRelay && own.client && !own.flaw && isAsWished);
    if (isChanged) {
      const entry = { ...relayEntry(app, { ...wish.connection, client: name, format }), ...own?.additions };
      const created = own ? receipt?.created : outermostMissing(paths, file);
      concerning(file, () => {
        const before = own ? withoutEntry(config, receipt?.undo) : config.text;
        const { text, undo } = withEntry({ ...config, text: before }, entry);
        // First, since it may hold the only other copy of the entry that is replaced.
        receiptStore(paths, app).write({ file, client: name, created, undo, format });
        try {
          config.write(text);
        } catch (error) {
          if (receipt) receiptStore(paths, app).write(receipt);
          else receiptStore(paths, app).remove();
          throw error;
        }
      });
    } else receiptStore(paths, app).write({ file, client: name, ...receipt, format });

    const client = known
      ? changeClient(paths, name, access)
      : addClient(paths, { name, kind: "relay", ...access }).client;
    const mayRenameTools = !!earlier && earlier.layout !== format.layout;
    return { file, isChanged, client, isOff: !!own && isSwitchedOff(own), mayRenameTools };
  });
}

/** Takes RayBridge's entry out, and ends the access that connecting gave. Someone else's entry stays. */
export function disconnectApp(paths: Paths, app: App): Change {
  return withAppFile(paths, app, (config, own, receipt) => {
    const { file } = config;
    if (own) {
      concerning(file, () => {
        const text = withoutEntry(config, receipt?.undo);
        const isDisposable = text === "" && !lstatSync(join(paths.home, file)).isSymbolicLink();
        if (receipt?.created && isDisposable) removeCreated(paths, file, receipt.created);
        else config.write(text);
      });
    }
    const client = readRecord(paths, receiptStore(paths, app).read()?.client ?? app.id);
    if (client?.kind === "relay") removeClient(paths, client.name);
    receiptStore(paths, app).remove();
    return { file, isChanged: !!own };
  });
}

/** A hosted client chooses its own name, so it does not count. */
export function namesakeOf(paths: Paths, app: App): ClientRecord | undefined {
  const client = readRecord(paths, receiptStore(paths, app).read()?.client ?? app.id);
  return client?.kind === "paired" ? undefined : client;
}

/** What the app's entry asked for when it was installed. That holds even if the entry has gone since. */
export function installedFormat(paths: Paths, app: App): Format | undefined {
  const receipt = receiptStore(paths, app).read();
  return receipt && (receipt.format ?? fixedFormat(paths, app));
}

function withAppFile<T>(paths: Paths, app: App, work: (config: AppFile, own?: OwnEntry, receipt?: Receipt) => T): T {
  const receipts = receiptStore(paths, app);
  return withLock(receipts.file, () => {
    const config = openAppFile(paths, app);
    const receipt = receipts.read();
    return work(config, recognize(paths, config.entry), receipt?.file === config.file ? receipt : undefined);
  });
}

function outermostMissing(paths: Paths, path: string): string | undefined {
  return existsSync(join(paths.home, path)) ? undefined : (outermostMissing(paths, dirname(path)) ?? path);
}

/** Left behind, the folders would look as if the app were on this Mac. */
function removeCreated(paths: Paths, file: string, created: string): void {
  rmSync(join(paths.home, file));
  for (let folder = dirname(file); `${folder}/`.startsWith(`${created}/`); folder = dirname(folder)) {
    if (readdirSync(join(paths.home, folder)).length > 0) return;
    rmdirSync(join(paths.home, folder));
  }
}
