import { rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { dataFolder, type Paths } from "../settings/paths";
import { Store } from "../settings/store";

const providerOutcome = z.object({
  id: z.string(),
  name: z.string(),
  redirectMethod: z.catch(z.string(), "web"),
  /** "stored": the extension keeps this sign-in in its own LocalStorage. */
  outcome: z.enum(["served", "unneeded", "refused", "stored"]),
  at: z.number(),
});

const entryOutcome = z.object({
  id: z.string(),
  /** When it worked without asking for any provider. */
  workedAt: z.optional(z.number()),
  /** The API of Raycast's for want of which it failed. */
  unlent: z.optional(z.string()),
});

const schema = z.object({
  lastError: z.optional(z.object({ tool: z.string(), message: z.string(), at: z.number() })),
  /** The names of the preferences that Raycast held when its database was last read. */
  inRaycast: z.optional(z.array(z.string())),
  /** The OAuth providers that calls have asked for, and how each went last. */
  providers: z.optional(z.array(providerOutcome)),
  entries: z.optional(z.array(entryOutcome)),
  /** From earlier releases, which did not note which tool or command it was. */
  hasWorked: z.optional(z.boolean()),
});

/** What calls have found out about an extension, kept for the menu and `doctor`. It holds no secret. */
export type ExtensionRecord = z.infer<typeof schema>;
export type EntryOutcome = z.infer<typeof entryOutcome>;
export type ProviderOutcome = z.infer<typeof providerOutcome>;

export function recordStore(paths: Paths, extension: string): Store<ExtensionRecord> {
  return new Store(join(dataFolder(paths, extension), "record.json"), schema, { durable: false });
}

/** Removes the extension's LocalStorage, Cache, sign-ins and record. Its preferences stay. */
export function clearStoredData(paths: Paths, extension: string): void {
  rmSync(dataFolder(paths, extension), { recursive: true, force: true });
}
