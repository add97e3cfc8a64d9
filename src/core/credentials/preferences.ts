import { basename } from "node:path";
import type { Extension, Preference } from "../catalog/extension";
import { abbreviateHome, expandHome, type Paths } from "../settings/paths";
import type { PreferenceValues } from "../settings/preferences-file";
import { isBundleId } from "../util/names";
import { setUpPlace } from "../util/product";
import { looksSecret } from "../util/secrets";

export interface ResolvedPreference {
  preference: Preference;
  value?: unknown;
  source: "preferences.json" | "Raycast" | "default" | "unset";
}

export interface PreferenceSources {
  paths: Paths;
  file?: PreferenceValues;
  raycast?: PreferenceValues;
}

/** preferences.json wins over Raycast's stored value, and that over the manifest's default. */
export function resolvePreference(
  preference: Preference,
  { paths, file, raycast }: PreferenceSources,
): ResolvedPreference {
  const { name, type, data } = preference;
  const implied = type === "dropdown" ? data[0]?.value : type === "checkbox" ? false : undefined;
  const candidates = [
    { source: "preferences.json", value: file?.get(name) },
    { source: "Raycast", value: raycast?.get(name) },
    { source: "default", value: preference.default },
    { source: "default", value: implied },
  ] as const;
  // Empty text counts as unset: some versions of `@raycast/utils` would take it for a token.
  const found = candidates.find(({ value }) => isSet(value));
  return found
    ? { preference, source: found.source, value: typed(preference, found.value, paths) }
    : { preference, source: "unset" };
}

export function isSet(value: unknown): boolean {
  return (value ?? "") !== "";
}

/** Raycast lets an app picker stay empty even where it is required. */
export function isMissing({ preference, source }: ResolvedPreference): boolean {
  return source === "unset" && preference.required && preference.type !== "appPicker";
}

export function isSecret({ preference, value }: ResolvedPreference): boolean {
  return preference.type === "password" || (preference.type === "textfield" && looksSecret(preference.name, value));
}

export function describeMissing(paths: Paths, extension: Extension, missing: Preference[]): string {
  const names = missing.map(({ name, title }) => `"${title}" (${name})`).join(" and ");
  const file = abbreviateHome(paths, paths.preferences);
  return `${extension.title} needs ${names}. Set ${missing.length > 1 ? "them" : "it"} in ${setUpPlace(extension.name)}, or under "${extension.name}" in ${file}.`;
}

function typed({ type }: Preference, value: unknown, { home }: Paths): unknown {
  if (type === "checkbox") return /^(true|1|yes|on)$/i.test(String(value).trim());
  if (typeof value === "object") return value;
  const text = String(value);
  if (type === "appPicker") return applicationOf(expandHome(home, text));
  return type === "file" || type === "directory" ? expandHome(home, text) : text;
}

/** An app is written as its path, its bundle id or its name. */
function applicationOf(text: string): object {
  if (text.startsWith("/")) return { name: basename(text, ".app"), path: text };
  return { name: text, path: "", ...(isBundleId(text) && { bundleId: text }) };
}
