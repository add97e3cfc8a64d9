import { isIP } from "node:net";
import type { Paths } from "../settings/paths";
import { codeOf } from "../util/errors";
import { within } from "../util/promises";
import { readFunnel } from "./funnel";
import { probe, StepFailed } from "./probe";
import { isPublicAddress, resolveHost } from "./public-address";
import type { PublicServer } from "./public-url";

/** Names the step, and never the URL, so that it is safe to share. */
export interface Verdict {
  level: "ok" | "warning" | "problem";
  message: string;
  fix?: string;
}

export interface Network {
  resolve(host: string): Promise<string[]>;
  fetch: typeof fetch;
}

const LOOKUP_MS = 10_000;

const INTERNET: Network = {
  resolve: resolveHost,
  fetch: (url, options) => fetch(url, options),
};

/** Goes the way that a hosted client would, as far as it gets. It sends no key, since the URL may lead anywhere. */
export async function checkPublicUrl(paths: Paths, server: PublicServer, network = INTERNET): Promise<Verdict[]> {
  if (!server.isServed)
    return [{ level: "warning", message: "was not checked, since the server is stopped", fix: "Start the server." }];

  const { hostname, port, protocol } = new URL(server.url);
  const verdicts: Verdict[] = [];
  if (port || protocol !== "https:") {
    const message = "port: it is not 443, and Claude calls no other";
    verdicts.push({ level: "warning", message, fix: "Have the tunnel serve HTTPS on port 443." });
  }
  try {
    // On this Mac, a Funnel's name leads through the tailnet whether or not the Funnel is on.
    const isFunnel = hostname.endsWith(".ts.net") && !port && (await checkFunnel(paths, server));
    const addresses = await resolve(hostname.replace(/^\[|\]$/g, ""), network);
    if (!isFunnel && !addresses.some((address) => isIP(address) === 4 && isPublicAddress(address))) {
      const message = `DNS: on this Mac it leads to ${addresses.some(isPublicAddress) ? "IPv6" : "private"} addresses only, which hosted clients cannot reach`;
      verdicts.push({ level: "warning", message, fix: "Give the name a public IPv4 address, as a tunnel does." });
    }
    await probe(server, network.fetch);
    const route = isFunnel ? "Funnel is on, and through the tailnet" : "from this Mac";
    return [...verdicts, { level: "ok", message: `${route}, every step up to the sign-in answers as it should` }];
  } catch (error) {
    if (!(error instanceof StepFailed)) throw error;
    return [...verdicts, { level: "problem", message: error.message, fix: error.fix }];
  }
}

/** False if the name is not this Mac's. */
async function checkFunnel(paths: Paths, { url, port }: PublicServer): Promise<boolean> {
  const funnel = await readFunnel(paths, port);
  if (funnel?.kind === "unavailable")
    throw new StepFailed(
      "Funnel",
      "Tailscale is not ready",
      "Open Tailscale and connect. `tailscale status` says more.",
    );
  if (funnel?.url !== url) return false;
  if (funnel.kind === "on" && funnel.port === port) return true;
  const state = funnel.kind === "off" ? "it is off" : "it is not open to the internet for this server's port";
  throw new StepFailed("Funnel", state, "Turn it on in Raycast, under Connect Claude or ChatGPT.");
}

async function resolve(host: string, network: Network): Promise<string[]> {
  const found = isIP(host) ? [host] : await within(LOOKUP_MS, network.resolve(host).catch(codeOf));
  if (Array.isArray(found)) return found;
  throw new StepFailed(
    "DNS",
    `the name was not found (${found ?? "no answer"})`,
    "Check its spelling. A new name can take ten minutes to appear.",
  );
}
