import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { JSONRPCMessageSchema } from "@modelcontextprotocol/sdk/types.js";
import type { Channel } from "../../core/supervisor/channel";

/** MCP over a connection to the control socket, which is how the relay reaches the detached server. */
export function socketTransport(channel: Channel<object>): Transport {
  const transport: Transport = {
    async start() {
      channel.divert((json) => {
        const { data } = JSONRPCMessageSchema.safeParse(json);
        if (data) transport.onmessage?.(data);
      });
      void channel.closed.then(() => transport.onclose?.());
    },
    send: async (message) => channel.send(message),
    close: async () => channel.close(),
  };
  return transport;
}
