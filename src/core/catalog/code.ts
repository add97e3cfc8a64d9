import { readIfPresent } from "../system/files";
import type { Entry } from "./extension";

const OAUTH_CLIENT = "PKCEClient";
/** Not `new OAuthService({ client: new …`, which is how the package builds its own providers. */
const CALLS_UTILS_OAUTH = /\.withAccessToken\)?\(|\.OAuthService\.\w+\(|\.OAuthService\((?!\{\s*client: ?new )/;

/** Minifiers keep the names of imports, so a bundle that lacks an API's name does not use it. */
export function mentions(entry: Entry, ...names: string[]): boolean {
  const code = readIfPresent(entry.file);
  return names.some((name) => code?.includes(name));
}

/** Whether the bundle has code that could ask for an authorization. */
export function canAuthorize(entry: Entry): boolean {
  return mentions(entry, OAUTH_CLIENT);
}

export function usesOAuth(entry: Entry): boolean {
  return oauthUseOf(entry) !== undefined;
}

/**
 * A guess at whether that code is in use: as a client of the extension's own, or through `@raycast/utils`, which wraps
 * the whole entry. Some versions of that package are bundled whole, OAuth and all.
 */
export function oauthUseOf(entry: Entry): "own" | "wrapped" | undefined {
  const bytes = readIfPresent(entry.file);
  if (!bytes?.includes(OAUTH_CLIENT)) return undefined;
  const code = bytes.toString("latin1");
  const hasUtilsService = code.includes("asana.oauth.raycast.com");
  // Whole, the package lists its exports, and its users read them as properties. Else only what is used is there.
  const isUtilsWhole = /"withAccessToken"|\.withAccessToken ?=/.test(code);
  if (isUtilsWhole ? CALLS_UTILS_OAUTH.test(code) : hasUtilsService || code.includes("`withAccessToken("))
    return "wrapped";
  return code.split(".authorizationRequest(").length - 1 > Number(hasUtilsService) ? "own" : undefined;
}
