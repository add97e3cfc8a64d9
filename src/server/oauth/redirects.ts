import { isLoopback } from "../../core/system/network";
import { Failure } from "./failure";

/** A browser acts on these itself. Any other scheme but HTTP's opens an app. */
const BROWSER_SCHEMES = /^(about|blob|data|file|filesystem|ftp|intent|javascript|vbscript|view-source|wss?):$/;

export function isSafeRedirect(uri: string): boolean {
  if (!/^[!-~]+$/.test(uri) || uri.includes("#") || !URL.canParse(uri)) return false;
  const { protocol, username, password } = new URL(uri);
  return !username && !password && (protocol === "http:" ? isLoopback(uri) : !BROWSER_SCHEMES.test(protocol));
}

/**
 * The address that was asked for, or else the only one that is registered. It must match letter for letter, except that
 * a program on the user's own machine listens on whichever port is free.
 */
export function chooseRedirect(registered: string[], asked: string | null): string {
  const uri = asked || (registered.length === 1 ? registered[0] : undefined);
  if (!uri) throw new Failure("invalid_request", "It has registered several addresses, and sent no redirect_uri.");
  if (isSafeRedirect(uri) && registered.map(withoutLoopbackPort).includes(withoutLoopbackPort(uri))) return uri;
  throw new Failure("invalid_request", "Its redirect_uri is not one that it has registered.");
}

export function staysOnDevice(uri: string): boolean {
  return /^https?:$/.test(new URL(uri).protocol) && isLoopback(uri);
}

/** Where a redirect leads, for a person to judge. An app's link can name any host, so only its scheme counts. */
export function describeRedirect(uri: string): string {
  const { protocol, host } = new URL(uri);
  if (!/^https?:$/.test(protocol)) return `the app that opens ${protocol} links`;
  return isLoopback(uri) ? `${host}, a program on this device` : host;
}

function withoutLoopbackPort(uri: string): string {
  return uri.replace(/^(http:\/\/(?:localhost|127\.0\.0\.1|\[::1\])):\d+(?=[/?]|$)/, "$1");
}
