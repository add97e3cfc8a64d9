import { changedAt, readGrants } from "../../core/credentials/grants";
import { type ExtensionRecord, recordStore } from "../../core/credentials/record";
import type { Paths } from "../../core/settings/paths";
import type { Call } from "./call";

/** Adds what a call found out to its extension's record. Most calls find nothing new, and write nothing. */
export function remember(
  paths: Paths,
  extension: string,
  findings: Call["findings"],
  lastError: ExtensionRecord["lastError"],
): void {
  if (!lastError && !findings.inRaycast && findings.providers.size === 0) return;

  const store = recordStore(paths, extension);
  const before = store.read() ?? {};
  const providers = new Map(before.providers?.map((provider) => [provider.id, provider]));
  const grants = findings.providers.size > 0 ? readGrants(paths, extension) : [];
  for (const [id, found] of findings.providers) {
    const known = providers.get(id);
    const stillHolds = known?.outcome === found.outcome && known.at >= changedAt(grants, id);
    if (!stillHolds) providers.set(id, found);
  }
  store.write({
    lastError: lastError ?? before.lastError,
    inRaycast: findings.inRaycast ?? before.inRaycast,
    providers: [...providers.values()],
  });
}
