import type { IncomingHttpHeaders } from "node:http";
import type { ServerOptions } from "../../../core/settings/server-options";
import { hostOf, isLoopback, ownHosts } from "../../../core/system/network";
import { Refusal } from "./refusal";

/** Keeps web pages out. A tunnel's traffic comes from this machine too, so the peer's address proves nothing. */
export function checkHosts(headers: IncomingHttpHeaders, options: ServerOptions): void {
  // A Funnel outlives the server that it was made for, and passes on whatever Host its caller sends.
  if (options.noAuth && headers["tailscale-funnel-request"])
    throw new Refusal(403, "This server asks for no key, so it takes no request through a Funnel.");

  const isAllowed = (host: string): boolean =>
    isLoopback(host) ||
    [options.host, options.publicUrl, ...options.allowedHosts].some((allowed) => hostOf(allowed) === host) ||
    (!isLoopback(options.host) && ownHosts().includes(host));

  for (const [header, value] of Object.entries({ Host: headers.host ?? "", Origin: headers.origin })) {
    if (value === undefined) continue;
    const host = hostOf(value);
    if (host && isAllowed(host)) continue;
    const fix = `To allow it, add it to "Extra Allowed Hosts" in RayBridge's preferences, or pass --allowed-host ${host ?? "NAME"}.`;
    throw new Refusal(403, `The ${header} "${host ?? "(unreadable)"}" is not allowed. ${fix}`);
  }
}
