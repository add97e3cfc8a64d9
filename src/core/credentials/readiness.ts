import { exposedEntries } from "../catalog/exposure";
import { type Extension, isTool, type Preference } from "../catalog/extension";
import type { Flaw } from "../settings/config-file";
import type { Paths } from "../settings/paths";
import type { PreferencesFile } from "../settings/preferences-file";
import { canReadDatabase } from "../settings/raycast-app";
import type { ToolsConfig } from "../settings/tools-config";
import type { Provider } from "../messages/oauth";
import { changedAt, type Grant, isUsable, readGrants } from "./grants";
import { isKeychainDenied } from "./keychain";
import { findOAuthUsers } from "./oauth-users";
import { isMissing, isSecret, resolveAll, type ResolvedPreference } from "./preferences";
import { type ExtensionRecord, type ProviderOutcome, recordStore } from "./record";
import { writtenFor } from "./written";

export interface Readiness {
  extension: Extension;
  /** "unchecked": what it needs may be in Raycast 1's database, which is read only for a call. */
  state: "ready" | "needs-preference" | "needs-sign-in" | "unchecked";
  preferences: ResolvedPreference[];
  missing: Preference[];
  /** In its part of preferences.json. */
  flaws: Flaw[];
  usesOAuth: boolean;
  signIns: SignIn[];
  lastError: ExtensionRecord["lastError"];
}

export interface SignIn {
  provider: Provider;
  source: "RayBridge" | "Raycast" | "storage" | "unneeded" | "none";
}

const SOURCES: Record<ProviderOutcome["outcome"], SignIn["source"]> = {
  served: "Raycast",
  stored: "storage",
  unneeded: "unneeded",
  refused: "none",
};

/** Stands for a value that only Raycast has. */
const IN_RAYCAST = "(stored in Raycast)";

/** Judges each extension from the files alone: it runs no extension code and asks the Keychain nothing. */
export function assessExtensions(
  paths: Paths,
  extensions: Extension[],
  config: ToolsConfig,
  file: PreferencesFile,
): Readiness[] {
  const hasDatabase = usesDatabase(paths);
  const withOAuth = findOAuthUsers(paths, extensions);

  return extensions.map((extension) => {
    const record = recordStore(paths, extension.name).read() ?? {};
    const raycast = new Map(hasDatabase ? record.inRaycast?.map((name) => [name, IN_RAYCAST]) : []);
    const written = writtenFor(file, extension);
    const resolve = (entries: Extension["entries"]): ResolvedPreference[] =>
      resolveAll(extension, entries, { paths, written, raycast });

    const exposed = exposedEntries(config, extension);
    const inUse = resolve(exposed.length > 0 ? exposed : extension.entries.filter(isTool));
    const missing = inUse.filter(isMissing).map(({ preference }) => preference);
    const preferences = resolve(extension.entries);
    const signIns = signInsOf(readGrants(paths, extension.name), record.providers ?? []);

    // Until a call shows otherwise, a password is taken for a personal token that replaces the sign-in.
    const hasPassword = preferences.some((one) => isSecret(one) && one.source !== "unset");
    const hasOAuth = withOAuth.includes(extension) || signIns.length > 0;
    const mayNeedSignIn = hasOAuth && signIns.length === 0 && !hasPassword && !record.hasWorked;

    const stateOf = (): Readiness["state"] => {
      if (inUse.some(({ flaw }) => flaw)) return "needs-preference";
      if (missing.length > 0) return hasDatabase && !record.inRaycast ? "unchecked" : "needs-preference";
      if (signIns.some(({ source }) => source === "none")) return "needs-sign-in";
      if (mayNeedSignIn) return hasDatabase ? "unchecked" : "needs-sign-in";
      return "ready";
    };
    return {
      extension,
      state: stateOf(),
      preferences,
      missing,
      flaws: written.flaws,
      usesOAuth: hasOAuth,
      signIns,
      lastError: record.lastError,
    };
  });
}

export function usesDatabase(paths: Paths): boolean {
  return canReadDatabase(paths) && !isKeychainDenied(paths);
}

export function needsSetUp({ state }: Pick<Readiness, "state">): boolean {
  return state === "needs-preference" || state === "needs-sign-in";
}

function signInsOf(grants: Grant[], outcomes: ProviderOutcome[]): SignIn[] {
  const providers = new Map([...outcomes, ...grants.map(({ provider }) => provider)].map((one) => [one.id, one]));
  return [...providers.values()].map(({ id, name, redirectMethod }) => {
    const grant = grants.find(({ provider }) => provider.id === id);
    const outcome = outcomes.find((one) => one.id === id && one.at >= changedAt(grants, id))?.outcome;
    const source = isUsable(grant?.tokens) && outcome !== "refused" ? "RayBridge" : SOURCES[outcome ?? "refused"];
    return { provider: { id, name, redirectMethod }, source };
  });
}
