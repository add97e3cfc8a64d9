import { once } from "node:events";
import type { Server } from "node:http";
import type { ServerOptions } from "../../../core/settings/server-options";
import { codeOf } from "../../../core/util/errors";

/** Gives the port, which the system chooses if it was 0. */
export async function listen(server: Server, { host, port }: ServerOptions): Promise<number> {
  try {
    await once(server.listen(port, host.replace(/^\[|\]$/g, "")), "listening");
  } catch (error) {
    if (codeOf(error) === "EADDRINUSE") {
      throw new Error(
        `Port ${port} is in use by another program. Quit it, or choose another port in RayBridge's preferences or with --port.`,
      );
    }
    throw new Error(
      `Cannot listen on ${host}, port ${port} (${codeOf(error)}). Choose an address of this machine, and a port above 1023.`,
    );
  }
  const address = server.address();
  return typeof address === "object" && address ? address.port : port;
}
