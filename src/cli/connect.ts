import { Relay } from "../mcp/relay";
import { stdioTransport } from "../mcp/stdio";
import { exit, signalled } from "../shared/exit";
import { LIMITS } from "../shared/limits";
import { logToStderr } from "../shared/log";
import type { LayoutName } from "../shared/product";
import { within } from "../shared/promises";
import type { Context } from "./context";

export async function connect({ paths }: Context, { layout }: { layout?: LayoutName }): Promise<never> {
  const { transport, gone } = stdioTransport();
  const relay = new Relay(transport, paths, layout, logToStderr);
  await relay.start();
  await Promise.race([gone.then(() => within(LIMITS.graceMs, relay.drain())), signalled()]);
  return exit(0);
}
