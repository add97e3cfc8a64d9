import { Relay } from "../server/mcp/relay";
import { stdioTransport } from "../server/mcp/stdio";
import { exit, signalled } from "../core/system/exit";
import { LIMITS } from "../core/util/limits";
import { logToStderr } from "../core/system/log";
import type { LayoutName } from "../core/util/product";
import { within } from "../core/util/promises";
import type { Context } from "./context";

export async function connect(
  { paths }: Context,
  { layout, client }: { layout?: LayoutName; client?: string },
): Promise<never> {
  const { transport, gone } = stdioTransport();
  const relay = new Relay(transport, paths, layout, logToStderr, client);
  await relay.start();
  await Promise.race([gone.then(() => within(LIMITS.graceMs, relay.drain())), signalled()]);
  return exit(0);
}
