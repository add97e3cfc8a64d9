import { join } from "node:path";
import * as z from "zod/mini";
import { usesOAuth } from "../catalog/code";
import type { Extension } from "../catalog/extension";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";

const schema = z.object({ scans: z.record(z.string(), z.boolean()) });

/** Those of `extensions` that use OAuth. Finding out means reading their code, so the answer is kept. */
export function findOAuthUsers(paths: Paths, extensions: Extension[]): Extension[] {
  const store = new Store(join(paths.state, "oauth-users.json"), schema, { durable: false });
  const scans = new Map(Object.entries(store.read()?.scans ?? {}));
  const unscanned = extensions.filter((extension) => !scans.has(keyOf(extension)));

  const updated = new Set(unscanned.map(({ folder }) => folder));
  for (const key of scans.keys()) if (updated.has(folderOf(key))) scans.delete(key);
  for (const extension of unscanned) scans.set(keyOf(extension), extension.entries.some(usesOAuth));
  if (unscanned.length > 0) store.write({ scans: Object.fromEntries(scans) });

  return extensions.filter((extension) => scans.get(keyOf(extension)));
}

function keyOf({ folder, modifiedAt }: Extension): string {
  return `${folder} ${modifiedAt}`;
}

function folderOf(key: string): string {
  return key.slice(0, key.lastIndexOf(" "));
}
