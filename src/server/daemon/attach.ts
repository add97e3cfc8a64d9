import type { Channel } from "../../core/supervisor/channel";
import type { LayoutName } from "../../core/util/product";
import type { Bridge } from "../calls/bridge";
import { closeOnRemoval } from "../clients/client";
import { createServer } from "../mcp/server";
import { socketTransport } from "../mcp/socket";

/** Serves MCP to a relay. Only the user can reach the socket, so the name that it gives needs no key. */
export async function attachRelay(
  bridge: Bridge,
  channel: Channel<object>,
  name: string | undefined,
  layout: LayoutName,
): Promise<string> {
  const client = name === undefined ? bridge.clients.default : bridge.clients.withName(name);
  if (!client) throw new Error(`There is no client "${name}".`);
  void channel.closed.then(closeOnRemoval(client, () => channel.close()));

  const transport = socketTransport(channel);
  // The SDK calls a handler that it finds before its own.
  transport.onmessage = client.noteUse;
  await createServer(bridge, client, layout).connect(transport);
  return client.id;
}
