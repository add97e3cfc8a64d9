import { setMaxListeners } from "node:events";
import type { Catalog } from "../../core/catalog/catalog";
import { noteUse } from "../../core/clients/last-use";
import { type ClientRecord, DEFAULT_CLIENT, readRecords, recordsFolder } from "../../core/clients/records";
import type { Share } from "../../core/clients/share";
import type { Paths } from "../../core/settings/paths";
import { stampOf } from "../../core/system/files";
import type { Log } from "../../core/system/log";
import { watchPaths } from "../../core/system/watch";
import { messageOf } from "../../core/util/errors";
import { sha256 } from "../../core/util/names";
import type { Client } from "./client";
import { SharedCatalog } from "./shared-catalog";

/** How exact a client's last use is. */
const USE_INTERVAL_MS = 30_000;
const NOTHING: Share = [];

interface Member {
  client: Client & { catalog: SharedCatalog };
  removal: AbortController;
}

/** The registered clients, kept current. The default client costs no look at the disk. */
export class Roster {
  readonly default: Client;
  readonly #members = new Map<string, Member>();
  readonly #folder: string;
  #records: ClientRecord[] = [];
  #stamp?: string;
  #stopWatching?: () => void;

  constructor(
    private readonly paths: Paths,
    private readonly catalog: Catalog,
    private readonly log: Log,
  ) {
    this.#folder = recordsFolder(paths);
    const removed = removal().signal;
    this.default = { ...DEFAULT_CLIENT, share: "all", catalog, removed, noteUse: this.#useNoter(DEFAULT_CLIENT.id) };
  }

  withId(id: string): Client | undefined {
    return id === DEFAULT_CLIENT.id ? this.default : this.#find((record) => record.id === id);
  }

  withName(name: string): Client | undefined {
    return this.#find((record) => record.name.toLowerCase() === name.toLowerCase());
  }

  /** Comparing hashes takes a time that says nothing about a key. */
  withKey(key: string): Client | undefined {
    const hash = sha256(key);
    return this.#find((record) => record.keyHash === hash);
  }

  close(): void {
    this.#stopWatching?.();
  }

  #find(isWanted: (record: ClientRecord) => boolean): Client | undefined {
    const record = this.#current().find(isWanted);
    return record && (this.#members.get(record.id) ?? this.#admit(record)).client;
  }

  #admit({ id, name }: ClientRecord): Member {
    const record = (): ClientRecord | undefined => this.#current().find((one) => one.id === id);
    const share = (): Share => record()?.share ?? NOTHING;
    const ending = removal();
    const client = {
      id,
      name,
      get share() {
        return share();
      },
      get confirm() {
        return record()?.confirm;
      },
      get layout() {
        return record()?.layout;
      },
      catalog: new SharedCatalog(this.catalog, share),
      removed: ending.signal,
      noteUse: this.#useNoter(id),
    };
    const member = { client, removal: ending };
    this.#members.set(id, member);
    this.#stopWatching ??= this.#watch();
    return member;
  }

  #watch(): () => void {
    this.catalog.on("change", () => this.#announceChanges());
    return watchPaths(
      () => ({ paths: [this.#folder], folders: [this.#folder] }),
      () => this.#read(),
    );
  }

  /** A record is replaced by renaming, which the folder's stamp shows at once. The watcher sees any other edit. */
  #current(): ClientRecord[] {
    if (stampOf(this.#folder) !== this.#stamp) this.#read();
    return this.#records;
  }

  #read(): void {
    this.#stamp = stampOf(this.#folder);
    try {
      this.#records = readRecords(this.paths).clients;
    } catch (error) {
      this.#records = [];
      this.log(`Only the default key is admitted, since the clients cannot be read: ${messageOf(error)}`);
    }
    for (const [id, { client, removal }] of this.#members) {
      if (this.#records.some((record) => record.id === id)) continue;
      this.#members.delete(id);
      this.log(`The access of ${client.name} has ended`);
      removal.abort();
    }
    this.#announceChanges();
  }

  #announceChanges(): void {
    this.#members.forEach(({ client }) => client.catalog.announceChanges());
  }

  #useNoter(id: string): () => void {
    let notedAt = 0;
    return () => {
      if (Math.abs(Date.now() - notedAt) < USE_INTERVAL_MS) return;
      notedAt = Date.now();
      noteUse(this.paths, id);
    };
  }
}

/** Every session, stream and call of a client listens to it. */
function removal(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
