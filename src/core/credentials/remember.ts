import { join } from "node:path";
import { dataFolder, type Paths } from "../settings/paths";
import { stampOf } from "../system/files";
import { changedAt, type Grant, readGrants } from "./grants";
import { type EntryOutcome, type ExtensionRecord, type ProviderOutcome, recordStore } from "./record";

/** What a call has learned about its extension. */
export interface Findings extends Pick<ExtensionRecord, "inRaycast"> {
  /** The id of the tool or command. A sign-in has none. */
  entry?: string;
  providers: Map<string, ProviderOutcome>;
  hasWorked: boolean;
  /** The API of Raycast's that it asked for, and could not borrow. */
  unlent?: string;
}

/** By entry, how its data folder looked when a call had worked and found nothing else. Another such call is no news. */
const upToDate = new Map<string, string>();

/** Adds what a call found out to its extension's record. Most calls find nothing new, and write nothing. */
export function remember(
  paths: Paths,
  extension: string,
  findings: Findings,
  lastError?: ExtensionRecord["lastError"],
): void {
  const folder = dataFolder(paths, extension);
  const key = `${folder}/${findings.entry}`;
  const stamp = (): string => stampOf(folder) + stampOf(join(folder, "tokens"));
  const isPlain = !lastError && !findings.inRaycast && findings.providers.size === 0;
  if (isPlain && (!findings.hasWorked || upToDate.get(key) === stamp())) return;

  const store = recordStore(paths, extension);
  const before = store.read() ?? {};
  const grants = readGrants(paths, extension);
  store.write({
    lastError: lastError ?? before.lastError,
    inRaycast: findings.inRaycast ?? before.inRaycast,
    providers: providersAfter(before.providers ?? [], findings, grants),
    entries: entriesAfter(before.entries ?? [], findings, grants),
    hasWorked: before.hasWorked,
  });
  if (isPlain) upToDate.set(key, stamp());
}

function providersAfter(before: ProviderOutcome[], findings: Findings, grants: Grant[]): ProviderOutcome[] {
  const providers = new Map(before.map((provider) => [provider.id, provider]));
  for (const one of findings.providers.values()) {
    const known = providers.get(one.id);
    const isSame = known?.outcome === one.outcome || (known?.outcome === "stored" && one.outcome === "unneeded");
    if (!isSame || known.at < changedAt(grants, one.id)) providers.set(one.id, one);
  }
  return [...providers.values()];
}

function entriesAfter(before: EntryOutcome[], findings: Findings, grants: Grant[]): EntryOutcome[] {
  const { entry: id, providers, hasWorked, unlent } = findings;
  const wasRefused = [...providers.values()].some(({ outcome }) => outcome === "refused");
  const isOutdated = (at: number): boolean =>
    wasRefused || grants.some(({ provider }) => at < changedAt(grants, provider.id));
  const kept = before.filter(({ workedAt }) => workedAt === undefined || !isOutdated(workedAt));
  if (id === undefined || (!hasWorked && !unlent)) return kept;

  const others = kept.filter((one) => one.id !== id);
  if (!hasWorked) return [...others, { id, unlent }];
  if (providers.size > 0) return others;
  return kept.some((one) => one.id === id && one.workedAt) ? kept : [...others, { id, workedAt: Date.now() }];
}
