import { isIP } from "node:net";
import { hostname, networkInterfaces } from "node:os";

/** The bare, lower-case host of a name, an address, a `host:port` or a URL. IPv6 addresses come in brackets. */
export function hostOf(text: string): string | undefined {
  const url = text.includes("://") ? text : `http://${isIP(text) === 6 ? `[${text}]` : text}`;
  const host = URL.canParse(url) ? new URL(url).hostname.replace(/\.$/, "") : "";
  return /^([\w.-]+|\[[\da-f:.]+\])$/.test(host) ? host : undefined;
}

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostOf(host) ?? "");
}

export function isEveryInterface(host: string): boolean {
  return ["0.0.0.0", "[::]"].includes(hostOf(host) ?? "");
}

/** Where a program on this machine finds a server that is bound to `host`. */
export function localUrl(host: string, port: number): string {
  return `http://${isEveryInterface(host) ? "127.0.0.1" : hostOf(host)}:${port}/mcp`;
}

/** The names and addresses of this machine, as they are now. Its IPv4 addresses on the network come first. */
export function ownHosts(): string[] {
  const external = Object.values(networkInterfaces()).flatMap((all) => all?.filter(({ internal }) => !internal) ?? []);
  const addresses = (family: string): string[] =>
    external.filter((one) => one.family === family).map(({ address }) => address);
  const [name = ""] = hostname().split(".");
  const hosts = [...addresses("IPv4"), `${name}.local`, hostname(), name, ...addresses("IPv6")];
  return hosts.flatMap((host) => hostOf(host) ?? []);
}
