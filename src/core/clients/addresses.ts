import type { ServerOptions } from "../settings/server-options";
import { hostOf, isEveryInterface, isLoopback, localUrl, ownHosts } from "../system/network";

/** The server's addresses, the one that reaches furthest first and this Mac's own last. */
export function addressesOf(
  { host, port, allowedHosts, publicUrl }: ServerOptions,
  own: () => string[] = ownHosts,
): string[] {
  const direct = (name: string): string => `http://${hostOf(name)}:${port}/mcp`;
  const through = (allowed: string): string => {
    if (allowed.includes("://")) return `${new URL(allowed).origin}/mcp`;
    const hasPort = /(^[^:]+|\]):\d+$/.test(allowed);
    // A server on loopback can be reached from outside only through a tunnel, and tunnels speak HTTPS.
    if (isLoopback(host)) return `https://${hasPort ? allowed : hostOf(allowed)}/mcp`;
    return hasPort ? `http://${allowed}/mcp` : direct(allowed);
  };
  const onNetwork = isEveryInterface(host) ? own().filter((name) => /^(?!169\.254\.)[\d.]+$|\.local$/.test(name)) : [];
  const named = publicUrl ? [publicUrl, ...allowedHosts] : allowedHosts;
  return [...new Set([...named.map(through), ...onNetwork.map(direct), localUrl(host, port)])];
}
