import { randomBytes } from "node:crypto";
import { LIMITS } from "../../../core/util/limits";
import type { Client } from "../../clients/client";

/** The tool or command that a result came from. */
export interface Source {
  extension: string;
  tool: string;
}

interface Kept {
  text: string;
  bytes: number;
  /** Absent for RayBridge's own answers, which last only while the catalog stays as it is. */
  source?: Source;
  expiry: NodeJS.Timeout;
}

const MAX_RESULTS = 100;

const stores = new WeakMap<Client, KeptResults>();

/** The same for all of a client's connections, since a revived session or a stateless request is a new one. */
export function keptResultsOf(client: Client): KeptResults {
  const store = stores.get(client) ?? new KeptResults(client);
  stores.set(client, store);
  return store;
}

/** The whole of one client's results that were cut. They are in memory only, and the least recently read goes first. */
export class KeptResults {
  readonly #results = new Map<string, Kept>();

  constructor(private readonly client: Client) {
    client.catalog.on("change", () => this.#dropWhere(({ source }) => !source || !this.#isExposed(source)));
    client.removed.addEventListener("abort", () => this.#dropWhere(() => true));
  }

  /** Gives its id. */
  keep(text: string, source?: Source): string {
    const id = `r${randomBytes(4).toString("hex")}`;
    const expiry = setTimeout(() => this.#drop(id), LIMITS.keptResultMs).unref();
    this.#results.set(id, { text, bytes: Buffer.byteLength(text), source, expiry });
    let bytes = [...this.#results.values()].reduce((sum, kept) => sum + kept.bytes, 0);
    for (const [oldest, kept] of this.#results) {
      if (bytes <= LIMITS.keptResultBytes && this.#results.size <= MAX_RESULTS) break;
      bytes -= kept.bytes;
      this.#drop(oldest);
    }
    return id;
  }

  read(id: string): string | undefined {
    this.#dropWhere(({ source }) => source !== undefined && !this.#isExposed(source));
    const kept = this.#results.get(id);
    if (!kept) return undefined;
    this.#results.delete(id);
    this.#results.set(id, kept);
    kept.expiry.refresh();
    return kept.text;
  }

  #isExposed({ extension, tool }: Source): boolean {
    const { exposed } = this.client.catalog;
    return exposed.some(({ name, entries }) => name === extension && entries.some(({ id }) => id === tool));
  }

  #dropWhere(isDue: (kept: Kept) => boolean): void {
    this.#results.forEach((kept, id) => isDue(kept) && this.#drop(id));
  }

  #drop(id: string): void {
    clearTimeout(this.#results.get(id)?.expiry);
    this.#results.delete(id);
  }
}
