import { parseHosts, parsePort, parsePublicUrl, type ServerOptions } from "../core/settings/server-options";
import { hostOf } from "../core/system/network";
import type { Format } from "../core/util/product";

export interface ServerFlags extends Format {
  http?: boolean;
  host?: string;
  port?: string;
  allowedHost?: string[];
  publicUrl?: string;
  /** False with `--no-auth`. */
  auth?: boolean;
}

/** A mistake on the command line, which exits with 2. */
export class UsageError extends Error {}

/** The longest that a timer can wait. */
const MAX_TIMEOUT_SECONDS = 2_000_000;

/** The options that flags or the environment set. A flag wins over its variable. */
export function optionsFrom(flags: ServerFlags, { lowestPort = 1 } = {}): Partial<ServerOptions> {
  const { MCP_HOST, MCP_PORT, MCP_API_KEY } = process.env;
  const { publicUrl } = flags;
  const host = flags.host ?? (MCP_HOST || undefined);
  const port = flags.port ?? (MCP_PORT || undefined);
  const apiKey = MCP_API_KEY?.trim();
  if (host !== undefined && (!hostOf(host) || host.includes("/"))) {
    throw new UsageError(`The host must be a name or an address, such as 127.0.0.1, and is "${host}".`);
  }
  return {
    ...timeoutFromEnvironment(),
    ...(host !== undefined && { host }),
    ...(port !== undefined && {
      port: asUsage(() => parsePort(port, flags.port === undefined ? "MCP_PORT" : "--port", lowestPort)),
    }),
    ...formatFrom(flags),
    ...(flags.allowedHost && { allowedHosts: asUsage(() => parseHosts(String(flags.allowedHost), "--allowed-host")) }),
    ...(publicUrl !== undefined && { publicUrl: asUsage(() => parsePublicUrl(publicUrl, "--public-url")) }),
    ...(flags.auth === false && { noAuth: true }),
    ...(apiKey && { apiKey }),
  };
}

export function formatFrom({ layout, brief }: Format): Format {
  return { ...(layout && { layout }), ...(brief && { brief }) };
}

export function timeoutFromEnvironment(): Pick<Partial<ServerOptions>, "timeoutSeconds"> {
  const text = process.env.RAYBRIDGE_TOOL_TIMEOUT;
  if (!text) return {};
  if (Number(text) > 0) return { timeoutSeconds: Math.min(Number(text), MAX_TIMEOUT_SECONDS) };
  throw new UsageError(`RAYBRIDGE_TOOL_TIMEOUT must be a number of seconds above 0, and is "${text}".`);
}

function asUsage<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof Error ? new UsageError(error.message) : error;
  }
}
