import { Relay } from "../server/mcp/relay";
import { stdioTransport } from "../server/mcp/stdio";
import { exit, signalled } from "../core/system/exit";
import { LIMITS } from "../core/util/limits";
import { logToStderr } from "../core/system/log";
import type { Format } from "../core/util/product";
import { within } from "../core/util/promises";
import type { Context } from "./context";
import { formatFrom } from "./flags";

export async function connect({ paths }: Context, flags: Format & { client?: string }): Promise<never> {
  const { transport, gone } = stdioTransport();
  const relay = new Relay(transport, paths, formatFrom(flags), logToStderr, flags.client);
  await relay.start();
  await Promise.race([gone.then(() => within(LIMITS.graceMs, relay.drain())), signalled()]);
  return exit(0);
}
