import { exposedEntries } from "../catalog/exposure";
import { type Entry, type Extension, isTool, type Preference } from "../catalog/extension";
import type { Flaw } from "../settings/config-file";
import { readAccess } from "../settings/lending";
import type { Paths } from "../settings/paths";
import type { PreferencesFile } from "../settings/preferences-file";
import { canReadDatabase } from "../settings/raycast-app";
import type { ToolsConfig } from "../settings/tools-config";
import { readGrants } from "./grants";
import { isKeychainDenied } from "./keychain";
import type { Need } from "./needs";
import { findOAuthUsers } from "./oauth-users";
import { isMissing, isSecret, resolveAll, type ResolvedPreference } from "./preferences";
import { type ExtensionRecord, recordStore } from "./record";
import { type SignIn, signInStateOf } from "./sign-ins";
import { writtenFor } from "./written";

export type { SignIn };

export interface Readiness {
  extension: Extension;
  /** By id, what each tool or command needs, whether it is exposed or not. One that is absent needs nothing known. */
  needs: ReadonlyMap<string, Need>;
  /** What most of those in use need. Only that is the extension's own need, and earns it a warning. */
  need?: Need;
  /** "unchecked": what it needs may be in Raycast 1's database, which is read only for a call. */
  state: "ready" | "needs-preference" | "needs-sign-in" | "needs-lending" | "unchecked";
  preferences: ResolvedPreference[];
  /** What any of those in use lacks. */
  missing: Preference[];
  /** In its part of preferences.json. */
  flaws: Flaw[];
  usesOAuth: boolean;
  signIns: SignIn[];
  lastError: ExtensionRecord["lastError"];
}

const STATES = { preference: "needs-preference", "sign-in": "needs-sign-in", lending: "needs-lending" } as const;

/** Stands for a value that only Raycast has. */
const IN_RAYCAST = "(stored in Raycast)";

/** Judges each installed extension from the files alone: it runs no extension code and asks the Keychain nothing. */
export function assessExtensions(
  paths: Paths,
  extensions: Extension[],
  config: ToolsConfig,
  file: PreferencesFile,
): Readiness[] {
  const hasDatabase = usesDatabase(paths);

  return findOAuthUsers(paths, extensions).map(([extension, users]) => {
    const record = recordStore(paths, extension.name).read() ?? {};
    const raycast = new Map(hasDatabase ? record.inRaycast?.map((name) => [name, IN_RAYCAST]) : []);
    const written = writtenFor(file, extension);
    const resolve = (entries: Entry[]): ResolvedPreference[] =>
      resolveAll(extension, entries, { paths, written, raycast });
    const { signIns, lacking, untried } = signInStateOf(extension, users, readGrants(paths, extension.name), record);

    const judge = (entry: Entry): Need | "unchecked" | undefined => {
      const resolved = resolve([entry]);
      const missing = resolved.filter(isMissing);
      const mayBeInRaycast = hasDatabase && !record.inRaycast && !missing.some(({ flaw }) => flaw);
      if (missing.length > 0)
        return mayBeInRaycast ? "unchecked" : { kind: "preference", preferences: missing.map((one) => one.preference) };
      if (lacking.includes(entry)) return { kind: "sign-in" };
      // Until a call shows otherwise, a password is taken for a personal token that replaces the sign-in.
      if (untried.includes(entry) && !resolved.some(isSecret)) return hasDatabase ? "unchecked" : { kind: "sign-in" };
      return lendingNeed(paths, record.entries?.find(({ id }) => id === entry.id)?.unlent);
    };
    const verdicts = new Map(extension.entries.map((entry) => [entry.id, judge(entry)]));
    const inUse = entriesInUse(config, extension);
    const hindrances = inUse.flatMap(({ id }) => verdicts.get(id) ?? []);
    const sure = hindrances.filter((verdict) => verdict !== "unchecked");
    const isMost = (some: unknown[]): boolean => some.length * 2 > inUse.length;
    const need = isMost(sure) ? commonest(sure) : undefined;

    return {
      extension,
      needs: new Map([...verdicts].flatMap(([id, one]) => (typeof one === "object" ? [[id, one]] : []))),
      need,
      state: need ? STATES[need.kind] : isMost(hindrances) ? "unchecked" : "ready",
      preferences: resolve(extension.entries),
      missing: resolve(inUse)
        .filter(isMissing)
        .map(({ preference }) => preference),
      flaws: written.flaws,
      usesOAuth: users.wrapped.length + users.own.length + signIns.length > 0,
      signIns,
      lastError: record.lastError,
    };
  });
}

export function usesDatabase(paths: Paths): boolean {
  return canReadDatabase(paths) && !isKeychainDenied(paths);
}

export function needsSetUp({ need }: Pick<Readiness, "need">): boolean {
  return need !== undefined;
}

/** What is exposed, or else what turning the extension on would expose. */
function entriesInUse(config: ToolsConfig, extension: Extension): Entry[] {
  const { entries } = extension;
  return [exposedEntries(config, extension), entries.filter(isTool)].find((some) => some.length > 0) ?? entries;
}

function lendingNeed(paths: Paths, api: string | undefined): Need | undefined {
  if (api === undefined) return undefined;
  const access = readAccess(paths, api);
  return access ? undefined : { kind: "lending", api, isDenied: access === false };
}

function commonest(needs: Need[]): Need | undefined {
  const keys = needs.map((need) => JSON.stringify(need));
  const counts = keys.map((key) => keys.filter((other) => other === key).length);
  return needs[counts.indexOf(Math.max(...counts))];
}
