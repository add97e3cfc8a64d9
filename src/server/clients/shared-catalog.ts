import { EventEmitter } from "node:events";
import type { Catalog } from "../../core/catalog/catalog";
import type { Entry, Extension } from "../../core/catalog/extension";
import { findEntry, findExtension } from "../../core/catalog/lookup";
import { type Share, sharedExtensions } from "../../core/clients/share";
import { messageOf } from "../../core/util/errors";
import type { CatalogView } from "./client";

const LIMITED = "This client may use only the tools that the user has chosen for it, in RayBridge's Clients.";

/** The part of the catalog that is in a share. To its reader, the rest is no different from what is not installed. */
export class SharedCatalog extends EventEmitter<{ change: [] }> implements CatalogView {
  #cached?: { share: Share; whole: Extension[]; exposed: Extension[] };
  #announced: string;

  constructor(
    private readonly catalog: Catalog,
    private readonly share: () => Share,
  ) {
    super();
    this.setMaxListeners(0);
    this.#announced = this.#asSeen();
  }

  get installed(): Extension[] {
    const share = this.share();
    return share === "all" ? this.catalog.installed : sharedExtensions(share, this.catalog.installed);
  }

  /** The same array until something changes. */
  get exposed(): Extension[] {
    const share = this.share();
    const whole = this.catalog.exposed;
    if (share === "all") return whole;
    if (this.#cached?.share !== share || this.#cached.whole !== whole)
      this.#cached = { share, whole, exposed: sharedExtensions(share, whole) };
    return this.#cached.exposed;
  }

  resolveExtension(name: string): Extension {
    if (this.share() === "all") return this.catalog.resolveExtension(name);
    return this.#find(name, (extensions) => findExtension(extensions, name));
  }

  resolve(name: string, id: string): { extension: Extension; entry: Entry } {
    if (this.share() === "all") return this.catalog.resolve(name, id);
    return this.#find(`${name}/${id}`, (extensions) => {
      const extension = findExtension(extensions, name);
      return { extension, entry: findEntry(extension, id) };
    });
  }

  /** Emits `change` only if this client would see one. */
  announceChanges(): void {
    const before = this.#announced;
    this.#announced = this.#asSeen();
    if (this.#announced !== before) this.emit("change");
  }

  #find<T>(what: string, findIn: (extensions: Extension[]) => T): T {
    try {
      return findIn(this.exposed);
    } catch (error) {
      try {
        findIn(this.installed);
      } catch {
        throw new Error(`${messageOf(error)} ${LIMITED}`);
      }
      // The catalog's own words on a broken tools.json may name other extensions.
      throw new Error(
        this.catalog.configError
          ? `${what} is not exposed, and RayBridge's tools.json has an error. \`raybridge doctor\` shows it.`
          : `${what} is turned off. The user can turn it on in RayBridge's menu, or with \`raybridge enable\`.`,
      );
    }
  }

  #asSeen(): string {
    return JSON.stringify(this.exposed.map((extension) => ({ ...extension, modifiedAt: undefined })));
  }
}
