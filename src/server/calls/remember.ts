import { join } from "node:path";
import { changedAt, readGrants } from "../../core/credentials/grants";
import { type ExtensionRecord, type ProviderOutcome, recordStore } from "../../core/credentials/record";
import { dataFolder, type Paths } from "../../core/settings/paths";
import { stampOf } from "../../core/system/files";

/** What a call has learned about its extension. */
export interface Findings extends Pick<ExtensionRecord, "inRaycast"> {
  providers: Map<string, ProviderOutcome>;
  hasWorked: boolean;
}

/** By data folder, how it looked when a call had worked and found nothing else. Another such call is no news. */
const upToDate = new Map<string, string>();

/** Adds what a call found out to its extension's record. Most calls find nothing new, and write nothing. */
export function remember(
  paths: Paths,
  extension: string,
  findings: Findings,
  lastError?: ExtensionRecord["lastError"],
): void {
  const folder = dataFolder(paths, extension);
  const stamp = (): string => stampOf(folder) + stampOf(join(folder, "tokens"));
  const isPlain = !lastError && !findings.inRaycast && findings.providers.size === 0;
  if (isPlain && (!findings.hasWorked || upToDate.get(folder) === stamp())) return;

  const store = recordStore(paths, extension);
  const before = store.read() ?? {};
  const providers = new Map(before.providers?.map((provider) => [provider.id, provider]));
  const grants = readGrants(paths, extension);
  // A call that worked without asking for any provider did without those that were missing.
  const missing = [
    ...[...providers.values()].filter(({ outcome }) => outcome === "refused"),
    ...grants.filter(({ tokens }) => !tokens).map(({ provider }) => provider),
  ];
  const found: Iterable<ProviderOutcome> =
    findings.hasWorked && findings.providers.size === 0
      ? missing.map((provider) => ({ ...provider, outcome: "unneeded", at: Date.now() }))
      : findings.providers.values();

  for (const one of found) {
    const known = providers.get(one.id);
    const isSame = known?.outcome === one.outcome || (known?.outcome === "stored" && one.outcome === "unneeded");
    if (!isSame || known.at < changedAt(grants, one.id)) providers.set(one.id, one);
  }
  store.write({
    lastError: lastError ?? before.lastError,
    inRaycast: findings.inRaycast ?? before.inRaycast,
    providers: [...providers.values()],
    hasWorked: findings.hasWorked || before.hasWorked,
  });
  if (isPlain) upToDate.set(folder, stamp());
}
