import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { withLock } from "../settings/lock";
import type { Paths } from "../settings/paths";
import { ifDiskAllows } from "../system/disk";
import { explainWrite } from "../system/files";
import { sha256 } from "../util/names";
import { clip, oneLine, quoteForShell, suggest } from "../util/text";
import { forgetUse } from "./last-use";
import {
  type ClientRecord,
  DEFAULT_CLIENT,
  readRecord,
  readRecords,
  recordsFolder,
  recordStore,
  writeRecord,
} from "./records";
import type { Share } from "./share";

/** Tells a client's key from the default one, even after the client was removed. */
export const KEY_PREFIX = "rbc_";
const MAX_NAME_LENGTH = 60;

type ClientSettings = Pick<ClientRecord, "share" | "confirm" | "layout">;

/** Registers a client. Only its key's hash is stored, so this is the one time that the key is known. */
export function addClient(
  paths: Paths,
  { name, kind, share, confirm, layout }: Pick<ClientRecord, "name" | "kind"> & ClientSettings,
): { client: ClientRecord; key?: string } {
  const key = kind === "key" ? KEY_PREFIX + randomBytes(32).toString("hex") : undefined;
  const id = randomBytes(12).toString("hex");
  const client = { id, name, kind, share, confirm, layout, keyHash: key && sha256(key), addedAt: Date.now() };
  withLock(recordsFolder(paths), () => {
    const problem = problemWithName(paths, name);
    if (problem) throw new Error(problem);
    writeRecord(paths, client);
  });
  return { client, key };
}

/** Replaces a client's share. */
export function narrowClient(paths: Paths, name: string, share: Share): ClientRecord {
  return changeClient(paths, name, { share });
}

/** Replaces the settings that `change` has as keys. `confirm: undefined` takes the client's own level away. */
export function changeClient(paths: Paths, name: string, change: Partial<ClientSettings>): ClientRecord {
  return withLock(recordsFolder(paths), () => {
    const client = { ...findClient(paths, name), ...change };
    writeRecord(paths, client);
    return client;
  });
}

/** Ends a client's access. A damaged record can be removed too. */
export function removeClient(paths: Paths, name: string): void {
  const store = recordStore(paths, name);
  const client = existsSync(store.file) ? readRecord(paths, name) : findClient(paths, name);
  const remove = (): void => store.remove();
  try {
    // A full disk has no room for the lock, and must not keep a client in.
    if (!ifDiskAllows(() => withLock(recordsFolder(paths), remove))) remove();
  } catch (error) {
    throw explainWrite(store.file, error);
  }
  if (client) forgetUse(paths, client.id);
}

/** The client of that name, or an error that says why there is none. */
export function findClient(paths: Paths, name: string): ClientRecord {
  const client = readRecord(paths, name);
  if (client) return client;
  if (isDefault(name)) {
    throw new Error("The default key always has everything. To end its use, choose Regenerate Key in Raycast.");
  }
  refuseIfDamaged(paths, name);
  const names = readRecords(paths).clients.map((other) => other.name);
  throw new Error(`Unknown client "${name}". ${suggest(name, names)}`);
}

export function refuseIfDamaged(paths: Paths, name: string): void {
  if (existsSync(recordStore(paths, name).file) && !readRecord(paths, name)) throw new Error(damageOf(name));
}

export function damageOf(name: string): string {
  return `The record of the client "${name}" was edited or damaged, so it has no access. Run \`raybridge clients remove ${quoteForShell(name)}\`, and add it again.`;
}

export function problemWithName(paths: Paths, name: string): string | undefined {
  if (!name || name !== tidyName(name))
    return `A client's name is one line of up to ${MAX_NAME_LENGTH} characters, such as "laptop".`;
  return isTaken(paths, name) ? `There is a client "${name}" already. Choose another name.` : undefined;
}

/** A name that `addClient` takes, as close to `wanted` as can be: "Claude", then "Claude 2". */
export function freeName(paths: Paths, wanted: string): string {
  const base = clip(tidyName(wanted), MAX_NAME_LENGTH - 5) || "client";
  let name = base;
  for (let number = 2; isTaken(paths, name); number++) name = `${base} ${number}`;
  return name;
}

function tidyName(name: string): string {
  return clip(oneLine(name).replace(/^[-\s]+/, ""), MAX_NAME_LENGTH);
}

function isTaken(paths: Paths, name: string): boolean {
  return isDefault(name) || existsSync(recordStore(paths, name).file);
}

function isDefault(name: string): boolean {
  return name.toLowerCase() === DEFAULT_CLIENT.name;
}
