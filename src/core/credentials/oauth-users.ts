import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { usesOAuth } from "../catalog/code";
import type { Extension } from "../catalog/extension";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";

const schema = z.object({
  folders: z.record(z.string(), z.object({ modifiedAt: z.number(), usesOAuth: z.boolean() })),
});

/** Those of `extensions` that use OAuth. Finding out means reading their code, so the answer is kept. */
export function findOAuthUsers(paths: Paths, extensions: Extension[]): Extension[] {
  const store = new Store(join(paths.state, "oauth-users.json"), schema, { durable: false });
  const known = Object.entries(store.read()?.folders ?? {});
  const scans = new Map(known.filter(([folder]) => existsSync(folder)));
  const unscanned = extensions.filter(({ folder, modifiedAt }) => scans.get(folder)?.modifiedAt !== modifiedAt);

  for (const { folder, modifiedAt, entries } of unscanned)
    scans.set(folder, { modifiedAt, usesOAuth: entries.some(usesOAuth) });
  if (unscanned.length > 0 || scans.size < known.length) store.write({ folders: Object.fromEntries(scans) });

  return extensions.filter(({ folder }) => scans.get(folder)?.usesOAuth);
}
