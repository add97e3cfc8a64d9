import { randomBytes } from "node:crypto";
import { LIMITS } from "../../../core/util/limits";
import type { Client } from "../../clients/client";

/** The tool or command that a result came from. */
type Source = `${string}/${string}`;

interface Kept {
  text: string;
  bytes: number;
  /** It lasts while all of these are exposed. */
  sources: Source[];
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

export function sourceOf(extension: string, tool: string): Source {
  return `${extension}/${tool}`;
}

/** The whole of one client's results that were cut. They are in memory only, and the least recently read goes first. */
export class KeptResults {
  readonly #results = new Map<string, Kept>();

  constructor(private readonly client: Client) {
    client.catalog.on("change", () => this.#dropUnexposed());
    client.removed.addEventListener("abort", () => this.#dropWhere(() => true));
  }

  /** Gives its id. Without a source, it may hold anything that the client can reach now. */
  keep(text: string, source?: Source): string {
    const sources = source ? [source] : this.#exposed();
    const id = `r${randomBytes(4).toString("hex")}`;
    const expiry = setTimeout(() => this.#drop(id), LIMITS.keptResultMs).unref();
    this.#results.set(id, { text, bytes: Buffer.byteLength(text), sources, expiry });
    let bytes = [...this.#results.values()].reduce((sum, kept) => sum + kept.bytes, 0);
    for (const [oldest, kept] of this.#results) {
      if (bytes <= LIMITS.keptResultBytes && this.#results.size <= MAX_RESULTS) break;
      bytes -= kept.bytes;
      this.#drop(oldest);
    }
    return id;
  }

  read(id: string): string | undefined {
    this.#dropUnexposed();
    const kept = this.#results.get(id);
    if (!kept) return undefined;
    this.#results.delete(id);
    this.#results.set(id, kept);
    kept.expiry.refresh();
    return kept.text;
  }

  #exposed(): Source[] {
    return this.client.catalog.exposed.flatMap(({ name, entries }) => entries.map(({ id }) => sourceOf(name, id)));
  }

  #dropUnexposed(): void {
    if (this.#results.size === 0) return;
    const exposed = new Set(this.#exposed());
    this.#dropWhere(({ sources }) => !sources.every((source) => exposed.has(source)));
  }

  #dropWhere(isDue: (kept: Kept) => boolean): void {
    this.#results.forEach((kept, id) => isDue(kept) && this.#drop(id));
  }

  #drop(id: string): void {
    clearTimeout(this.#results.get(id)?.expiry);
    this.#results.delete(id);
  }
}
