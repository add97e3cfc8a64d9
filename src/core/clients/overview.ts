import type { Paths } from "../settings/paths";
import { lastUseOf } from "./last-use";
import { type ClientRecord, DEFAULT_CLIENT, readRecords } from "./records";

export interface ClientSummary extends Omit<ClientRecord, "keyHash"> {
  lastUsedAt?: number;
}

export interface ClientsOverview {
  clients: ClientSummary[];
  defaultKey: { lastUsedAt?: number };
  /** The names of records that admit nobody, and can only be removed. */
  damaged: string[];
}

export const KINDS: Record<ClientRecord["kind"], string> = {
  key: "with its own key",
  relay: "on this Mac",
  paired: "paired",
};

export function clientsOverview(paths: Paths): ClientsOverview {
  const { clients, damaged } = readRecords(paths);
  return {
    clients: clients.map(({ id, name, kind, share, confirm, layout, addedAt }) => ({
      id,
      name,
      kind,
      share,
      confirm,
      layout,
      addedAt,
      lastUsedAt: lastUseOf(paths, id),
    })),
    defaultKey: { lastUsedAt: lastUseOf(paths, DEFAULT_CLIENT.id) },
    damaged,
  };
}

export function describeLastUse(at: number | undefined): string {
  if (at === undefined) return "never used";
  return `last used ${new Date(at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}`;
}
