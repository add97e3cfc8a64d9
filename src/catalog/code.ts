import { readIfPresent } from "../settings/files";
import type { Entry } from "./extension";

/** Minifiers keep the names of imports, so a bundle that lacks an API's name does not use it. */
export function mentions(entry: Entry, ...names: string[]): boolean {
  const code = readIfPresent(entry.file);
  return names.some((name) => code?.includes(name));
}

export function usesOAuth(entry: Entry): boolean {
  return mentions(entry, "PKCEClient");
}
