import type { Channel } from "../../core/supervisor/channel";
import type { FixedLayout, Format, Greeting } from "../../core/util/product";
import type { Bridge } from "../calls/bridge";
import { closeOnRemoval } from "../clients/client";
import { presentationFor } from "../mcp/presentation";
import { createServer } from "../mcp/server";
import { socketTransport } from "../mcp/socket";

/** Serves MCP to a relay. Only the user can reach the socket, so the name that it gives needs no key. */
export async function attachRelay(
  bridge: Bridge,
  channel: Channel<object>,
  { client: name, ...greeting }: Greeting & { client?: string },
  format: Format,
): Promise<{ chosen?: FixedLayout }> {
  const client = name === undefined ? bridge.clients.default : bridge.clients.withName(name);
  if (!client) throw new Error(`There is no client "${name}".`);
  void channel.closed.then(closeOnRemoval(client, () => channel.close()));

  const transport = socketTransport(channel);
  // The SDK calls a handler that it finds before its own.
  transport.onmessage = client.noteUse;
  const presentation = presentationFor(client, greeting, format);
  await createServer(bridge, client, presentation).connect(transport);
  return { chosen: presentation.chosen };
}
