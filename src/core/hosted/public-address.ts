import { lookup } from "node:dns/promises";
import ipaddr from "ipaddr.js";
import { hostOf, ownHosts } from "../system/network";

/** Whether an IP address lies on the internet, and neither in a private or special range nor on this machine. */
export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text) || ownHosts().includes(hostOf(text) ?? "")) return false;
  const address = ipaddr.process(text);
  // The library calls every IPv6 address unicast that it has no other name for, though only these are routed.
  return address.range() === "unicast" && (address.kind() === "ipv4" || address.match(ipaddr.parseCIDR("2000::/3")));
}

export async function resolveHost(host: string): Promise<string[]> {
  return (await lookup(host, { all: true })).map(({ address }) => address);
}
