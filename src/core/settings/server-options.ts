import * as z from "zod/mini";
import { hostOf, isLoopback } from "../system/network";
import { LAYOUT_NAMES } from "../util/product";

export const serverOptionsSchema = z.object({
  host: z.string(),
  port: z.number(),
  /** These two hold for connections that ask for nothing else, and are absent unless the user has chosen. */
  layout: z.optional(z.enum(LAYOUT_NAMES)),
  brief: z.optional(z.boolean()),
  /** Names, or whole URLs where the way in is not plain HTTP on our port. */
  allowedHosts: z.array(z.string()),
  /** The origin at which hosted clients find the server, and for which it speaks OAuth. Empty for none. */
  publicUrl: z.string(),
  noAuth: z.boolean(),
  timeoutSeconds: z.number(),
  /** From `MCP_API_KEY`. It replaces the generated key. */
  apiKey: z.optional(z.string()),
});

export type ServerOptions = z.infer<typeof serverOptionsSchema>;

export const DEFAULT_OPTIONS: ServerOptions = {
  host: "127.0.0.1",
  port: 7292,
  allowedHosts: [],
  publicUrl: "",
  noAuth: false,
  timeoutSeconds: 300,
};

/** `source` names the flag, variable or preference for the error. */
export function parsePort(text: string, source: string, lowest = 1): number {
  const port = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
  if (port >= lowest && port <= 65535) return port;
  throw new Error(`${source} must be a number from ${lowest} to 65535, and is "${text}".`);
}

export function parseHosts(text: string, source: string): string[] {
  const hosts = text.split(/[\s,]+/).filter(Boolean);
  const invalid = hosts.find((host) => !hostOf(host));
  if (invalid)
    throw new Error(`${source} takes names such as my-mac.example.ts.net, without wildcards, and got "${invalid}".`);
  return hosts;
}

/** The origin of a URL, which may end in /mcp, or of a bare name. Errors do not repeat it: it could hold a password. */
export function parsePublicUrl(text: string, source: string): string {
  const given = text.trim();
  if (!given) return "";
  const whole = given.includes("://") ? given : `https://${given}`;
  const url = hostOf(whole) ? new URL(whole) : undefined;
  const refuse = (rule: string): never => {
    throw new Error(`${source} must ${rule}, as in https://my-mac.example.ts.net.`);
  };
  if (!url) return refuse("be a URL");
  if (url.protocol !== "https:" && !(url.protocol === "http:" && isLoopback(whole))) return refuse("use HTTPS");
  if (url.username || url.password || url.search || url.hash || !/^\/(mcp\/?)?$/.test(url.pathname))
    return refuse("have a host only, with no path, query or password");
  url.hostname = url.hostname.replace(/\.$/, "");
  return url.origin;
}

export function checkOptions(options: ServerOptions): ServerOptions {
  if (options.noAuth && options.publicUrl)
    throw new Error("--no-auth cannot go with a public URL: it would open your accounts to the internet. Drop one.");
  if (options.noAuth && (!isLoopback(options.host) || options.allowedHosts.length > 0)) {
    throw new Error(
      "--no-auth is accepted on loopback only, and with no allowed hosts: it would open your accounts to others.",
    );
  }
  return options;
}
