import type { Catalog } from "../../core/catalog/catalog";
import type { ClientRecord } from "../../core/clients/records";
import type { Share } from "../../core/clients/share";
import type { Level } from "../../core/settings/levels";

/** Whoever a request comes from. There is one such object for as long as the client is registered. */
export interface Client {
  readonly id: string;
  readonly name: string;
  /** As it is now, not as it was when the request came. */
  readonly share: Share;
  /** Its own level of asking, as it is now. The stricter of this and the one in tools.json holds. */
  readonly confirm?: Level;
  /** For a connection that names none. */
  readonly layout?: ClientRecord["layout"];
  readonly catalog: CatalogView;
  /** Aborts once the client is removed. Whatever it has open must end then. */
  readonly removed: AbortSignal;
  /** Records that it was just seen. Cheap enough for every request. */
  noteUse(): void;
}

/** The catalog as one client sees it. Every list, hint and call goes through this, and never the whole catalog. */
export interface CatalogView extends Pick<Catalog, "installed" | "exposed" | "resolve" | "resolveExtension"> {
  on(event: "change", listener: () => void): unknown;
  off(event: "change", listener: () => void): unknown;
}

/** Time for the calls of a removed client to say why they end. */
const FAREWELL_MS = 300;

/** Has a connection closed if its client is removed. Returns the way to call that off. */
export function closeOnRemoval({ removed }: Client, close: () => void): () => void {
  const end = (): void => void setTimeout(close, FAREWELL_MS).unref();
  removed.addEventListener("abort", end);
  return () => removed.removeEventListener("abort", end);
}
