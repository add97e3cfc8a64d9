import * as z from "zod/mini";

export const connectivitySchema = z.object({
  node: z.string(),
  trustsSystem: z.boolean(),
  /** The proxy variables that are set, and those that Node cannot use. Only names: values may hold passwords. */
  proxies: z.array(z.string()),
  unusable: z.array(z.string()),
  canUseProxy: z.boolean(),
});

/** How the tools of one process reach the network. */
export type Connectivity = z.infer<typeof connectivitySchema>;

const PROXY_VARIABLES = ["HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];
const USE_PROXY = "--use-env-proxy";

export function currentConnectivity(): Connectivity {
  const proxies = PROXY_VARIABLES.filter((name) => process.env[name]);
  return {
    node: process.version,
    trustsSystem: process.allowedNodeEnvironmentFlags.has("--use-system-ca"),
    proxies,
    unusable: proxies.filter((name) => !proxyUrl(process.env[name])),
    canUseProxy: process.allowedNodeEnvironmentFlags.has(USE_PROXY),
  };
}

/** A worker's options, with which `fetch` and `http` follow the proxy variables wherever this Node can. */
export function withProxy(env: NodeJS.ProcessEnv): { env: NodeJS.ProcessEnv; execArgv: string[] } {
  const proxies = PROXY_VARIABLES.filter((name) => env[name]).map((name) => [name, proxyUrl(env[name])]);
  // Given an address that it cannot use, Node ends the whole process as the worker starts.
  if (proxies.length === 0 || proxies.some(([, url]) => !url) || !process.allowedNodeEnvironmentFlags.has(USE_PROXY))
    return { env, execArgv: [] };

  // Many extensions talk to an app on this Mac, which a proxy elsewhere cannot reach.
  const direct = (env.NO_PROXY ?? env.no_proxy) === undefined && { NO_PROXY: "localhost,127.0.0.1,::1,[::1]" };
  // Nobody reads a worker's stderr, so Node's warning that this is experimental would keep it from falling idle.
  return { env: { ...env, ...direct, ...Object.fromEntries(proxies) }, execArgv: [USE_PROXY, "--no-warnings"] };
}

/** Like curl, this takes a bare `host:port` for an HTTP proxy. */
function proxyUrl(value = ""): string | undefined {
  try {
    const url = new URL(value.includes("://") ? value.trim() : `http://${value.trim()}`);
    decodeURIComponent(url.username + url.password);
    const isPlain = /^https?:$/.test(url.protocol) && url.pathname === "/" && !url.search && !url.hash;
    return isPlain ? url.href : undefined;
  } catch {
    return undefined;
  }
}
