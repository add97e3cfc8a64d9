import { type Entry, type Extension, type Preference, preferencesOf } from "../catalog/extension";
import { describeFlaw, type Flaw } from "../settings/config-file";
import { abbreviateHome, expandHome, type Paths } from "../settings/paths";
import type { PreferenceValues } from "../settings/preferences-file";
import { switchOf } from "../settings/spelling";
import { setUpPlace } from "../util/product";
import { looksSecret } from "../util/secrets";
import { joinPresent } from "../util/text";
import { isNoApp } from "./values";
import type { WrittenPreferences } from "./written";

export interface ResolvedPreference {
  preference: Preference;
  value?: unknown;
  source: "preferences.json" | "Raycast" | "default" | "unset";
  /** The id of the tool or command for which alone preferences.json sets it. */
  scope?: string;
  /** Why what preferences.json has cannot be used. No other value stands in for it. */
  flaw?: Flaw;
}

export interface PreferenceSources {
  paths: Paths;
  written?: WrittenPreferences;
  raycast?: PreferenceValues;
}

/** preferences.json wins over Raycast's stored value, and that over the manifest's default. */
export function resolvePreference(
  preference: Preference,
  { paths, written, raycast }: PreferenceSources,
): ResolvedPreference {
  const { value, scope, flaw } = written?.declared.get(preference) ?? {};
  if (flaw) return { preference, source: "unset", scope, flaw };
  const stored = raycast?.get(preference.name);
  const candidates = [
    { source: "preferences.json", value },
    { source: "Raycast", value: isSet(stored) ? stored : undefined },
    { source: "default", value: defaultOf(preference) },
  ] as const;
  const found = candidates.find((candidate) => candidate.value !== undefined && !isNoApp(preference, candidate.value));
  return found
    ? { preference, source: found.source, scope, value: typed(preference, found.value, paths) }
    : { preference, source: "unset" };
}

/** What these entries get: each name once, and again for each entry that has a value of its own. */
export function resolveAll(extension: Extension, entries: Entry[], sources: PreferenceSources): ResolvedPreference[] {
  const declared =
    entries.length > 0 ? entries.flatMap((one) => preferencesOf(extension, [one])) : extension.preferences;
  const all = new Map<string, ResolvedPreference>();
  for (const preference of new Set(declared)) {
    const resolved = resolvePreference(preference, sources);
    const key = JSON.stringify([resolved.scope, preference.name]);
    const earlier = all.get(key);
    if (!earlier || !isMissing(earlier)) all.set(key, resolved);
  }
  return [...all.values()];
}

export function isSet(value: unknown): boolean {
  return (value ?? "") !== "";
}

/** Raycast lets an app picker stay empty even where it is required. */
export function isMissing({ preference, source, flaw }: ResolvedPreference): boolean {
  return flaw !== undefined || (source === "unset" && preference.required && preference.type !== "appPicker");
}

export function isSecret({ preference, value }: ResolvedPreference): boolean {
  if (preference.type === "password") return isSet(value);
  return preference.type === "textfield" && looksSecret(preference.name, value);
}

export function describeMissing(paths: Paths, extension: Extension, missing: Preference[], flaws: Flaw[] = []): string {
  const names = missing.map(({ name, title }) => `"${title}" (${name})`).join(" and ");
  const advice = `Set ${missing.length > 1 ? "them" : "it"} in ${setUpPlace(extension.name)}, or under "${extension.name}" in ${paths.preferences}.`;
  const text = joinPresent([`${extension.title} needs ${names}.`, ...flaws.map(describeFlaw), advice], " ");
  return abbreviateHome(paths, text);
}

/** A default of "" is a value where text is, unless the user has to replace it. */
function defaultOf({ type, required, data, default: value }: Preference): unknown {
  if (isSet(value)) return value;
  if (type === "checkbox") return false;
  if (type === "dropdown") return (data.find((choice) => choice.value === value) ?? data[0])?.value;
  return value === "" && !required && type !== "appPicker" ? value : undefined;
}

function typed({ type }: Preference, value: unknown, { home }: Paths): unknown {
  if (type === "checkbox") return switchOf(value) === true;
  if (typeof value === "object") return value;
  const isPath = type === "file" || type === "directory" || type === "appPicker";
  return isPath ? expandHome(home, String(value)) : String(value);
}
