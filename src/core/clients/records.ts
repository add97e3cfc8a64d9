import { join } from "node:path";
import * as z from "zod/mini";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";
import { listIfPresent } from "../system/files";
import { fileName, sha256 } from "../util/names";
import { accessSchema, termsOf } from "./access";

const schema = z.extend(accessSchema, {
  /** Random, so that a later client of the same name inherits no session, handle or token. */
  id: z.string(),
  name: z.string(),
  /** How it proves who it is: with a key, by reaching the private socket, or with a token from pairing. */
  kind: z.enum(["key", "relay", "paired"]),
  /** Where neither its URL nor its flags name one. */
  layout: z.optional(z.literal("auto")),
  keyHash: z.optional(z.string()),
  addedAt: z.number(),
});
const sealed = z.extend(schema, { seal: z.string() });

export type ClientRecord = z.infer<typeof schema>;

/** Whoever has the key in `api-key`, or uses stdio without a name. It has no record, so none can be lost. */
export const DEFAULT_CLIENT = { id: "default", name: "default" };

export function recordsFolder(paths: Paths): string {
  return join(paths.config, "clients");
}

/** The clients, oldest first, and the names of the files that hold no intact record. Those admit nobody. */
export function readRecords(paths: Paths): { clients: ClientRecord[]; damaged: string[] } {
  const names = listIfPresent(recordsFolder(paths)).flatMap((file) => /^([\w-]+)\.json$/.exec(file)?.[1] ?? []);
  const records = names.map((name) => readIntact(storeAt(paths, name), paths));
  return {
    clients: records.flatMap((record) => record ?? []).sort((a, b) => a.addedAt - b.addedAt),
    damaged: names.filter((_name, index) => !records[index]),
  };
}

export function readRecord(paths: Paths, name: string): ClientRecord | undefined {
  return readIntact(recordStore(paths, name), paths);
}

export function writeRecord(paths: Paths, record: ClientRecord): void {
  recordStore(paths, record.name).write({ ...record, seal: sealOf(record) });
}

/** Names that differ only in letter case are one client. */
export function recordStore(paths: Paths, name: string): Store<z.infer<typeof sealed>> {
  return storeAt(paths, fileName(name.toLowerCase()));
}

function storeAt(paths: Paths, file: string): Store<z.infer<typeof sealed>> {
  return new Store(join(recordsFolder(paths), `${file}.json`), sealed);
}

function readIntact(store: Store<z.infer<typeof sealed>>, paths: Paths): ClientRecord | undefined {
  try {
    const stored = store.read();
    if (!stored) return undefined;
    const { seal, ...record } = stored;
    return seal === sealOf(record) && recordStore(paths, record.name).file === store.file ? record : undefined;
  } catch {
    return undefined;
  }
}

/** A checksum, not a signature: losing a few characters could otherwise turn `notes/search` into `notes`. */
function sealOf(record: ClientRecord): string {
  const { id, name, kind, keyHash } = record;
  return sha256(JSON.stringify([id, name, kind, termsOf(record), keyHash]));
}
