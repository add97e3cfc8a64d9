import { Bridge } from "../server/calls/bridge";
import { programIn } from "../server/mcp/messages";
import { presentationFor } from "../server/mcp/presentation";
import { createServer } from "../server/mcp/server";
import { connectAtFirstMessage, stdioTransport } from "../server/mcp/stdio";
import { noteForegroundServer } from "../core/hosted/public-url";
import { abbreviateHome } from "../core/settings/paths";
import { checkOptions, DEFAULT_OPTIONS, type ServerOptions } from "../core/settings/server-options";
import { exit, signalled } from "../core/system/exit";
import { logToStderr as log } from "../core/system/log";
import { isLoopback } from "../core/system/network";
import type { Context } from "./context";
import { formatFrom, optionsFrom, type ServerFlags, timeoutFromEnvironment } from "./flags";

const FOREGROUND_PORT = 3000;

export async function serve(context: Context, flags: ServerFlags): Promise<never> {
  const isHttp = flags.http || process.env.MCP_HTTP === "true";
  const given = isHttp ? optionsFrom(flags, { lowestPort: 0 }) : { ...timeoutFromEnvironment(), ...formatFrom(flags) };
  const options = checkOptions({ ...DEFAULT_OPTIONS, port: FOREGROUND_PORT, ...given });
  if (!isHttp && (flags.host ?? flags.port ?? flags.publicUrl))
    log("Serving on stdio. --host, --port and --public-url take effect with --http.");

  const bridge = new Bridge({ ...context, log, timeoutMs: options.timeoutSeconds * 1000 });
  bridge.stayReady(context.code);
  return exit(0, await (isHttp ? onHttp(context, bridge, options) : onStdio(bridge, options)));
}

async function onStdio(bridge: Bridge, options: ServerOptions): Promise<boolean> {
  const { transport, gone } = stdioTransport();
  const client = bridge.clients.default;
  await connectAtFirstMessage(transport, (first) =>
    createServer(bridge, client, presentationFor(client, { program: programIn(first) }, options)),
  );
  await Promise.race([gone, signalled()]);
  // Requests that came with the end of the input have not reached the bridge yet.
  await new Promise(setImmediate);
  return bridge.close();
}

async function onHttp({ paths }: Context, bridge: Bridge, options: ServerOptions): Promise<boolean> {
  const stopping = signalled();
  const { serveHttp } = await import("../server/mcp/http/server");
  const http = await serveHttp({ bridge, paths, log }, options);
  const forget = options.publicUrl
    ? noteForegroundServer(paths, options.publicUrl, Number(new URL(http.url).port))
    : undefined;
  const keyPlace = options.apiKey ? "MCP_API_KEY" : abbreviateHome(paths, paths.apiKey);
  log(`Serving ${http.url} ${options.noAuth ? "without a key" : `with the key in ${keyPlace}`}`);
  if (!isLoopback(options.host))
    log("The server is open to the network, where plain HTTP shows the key to anyone listening.");
  if (options.publicUrl)
    log(`Hosted clients connect to ${options.publicUrl}/mcp, with a code from \`raybridge pair\`.`);

  await stopping;
  forget?.();
  const isClean = await bridge.close();
  await http.close();
  return isClean;
}
