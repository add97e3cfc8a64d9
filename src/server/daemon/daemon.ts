import { existsSync } from "node:fs";
import { join } from "node:path";
import { Bridge } from "../calls/bridge";
import { serveHttp } from "../mcp/http/server";
import { SessionFiles } from "../mcp/http/session-files";
import type { Bundle, Paths } from "../../core/settings/paths";
import { checkOptions } from "../../core/settings/server-options";
import { messageOf } from "../../core/util/errors";
import type { Compiled } from "../../core/system/compile";
import { currentConnectivity } from "../../core/system/connectivity";
import { exit, signalled } from "../../core/system/exit";
import { logToFile } from "../../core/system/log";
import type { Authorizer } from "../../core/messages/oauth";
import { watchPaths } from "../../core/system/watch";
import type { Channel } from "../../core/supervisor/channel";
import { currentOrigin } from "../../core/supervisor/origin";
import type { Control } from "../../core/supervisor/protocol";
import { fingerprintOf, optionsOf, readWish } from "../../core/supervisor/wish";
import { attachRelay } from "./attach";
import { listenForControl } from "./control-socket";
import type { Readiness } from "./launch";

/** An update removes the bundle for a moment too. */
const UNINSTALL_MS = 3000;

/** The detached server. Its options come from the wish, so that its command line holds no secret. */
export async function runDaemon(paths: Paths, bundle: Bundle, code: Compiled): Promise<never> {
  const log = logToFile(paths.log);
  const tellLauncher = (readiness: Readiness): Promise<unknown> =>
    new Promise((resolve) => process.send?.(readiness, resolve) ?? resolve(undefined));
  let stop: (reason: string) => void = () => {};
  const stopping = new Promise<string>((resolve) => (stop = resolve));
  void signalled().then(stop);

  try {
    const wish = readWish(paths);
    const options = checkOptions(optionsOf(wish));
    const identity = { pid: process.pid, startedAt: Date.now(), fingerprint: fingerprintOf(paths, bundle, wish) };
    const circumstances = { origin: currentOrigin(bundle), connectivity: currentConnectivity() };
    const bridge = new Bridge({ paths, bundle, log, timeoutMs: options.timeoutSeconds * 1000 });
    const http = await serveHttp(
      { bridge, paths, log, sessionFiles: new SessionFiles(join(paths.state, "sessions")) },
      options,
    );
    // A server on its way out matches no wish, so the supervisor waits for it and starts another.
    void stopping.then(() => (identity.fingerprint = ""));

    const socket = await listenForControl(paths, (channel): Control => ({
      status: () => ({
        ...identity,
        ...circumstances,
        isInUse: bridge.isInUse,
        url: http.url,
        ...http.counts(),
        recentCalls: bridge.recentCalls,
      }),
      stop: () => stop("asked to"),
      signIn: ({ extension, providerId }) => bridge.signIn(extension, { providerId, ...relayTo(channel) }),
      async attach(request) {
        if (!identity.fingerprint) throw new Error("The server is stopping.");
        return attachRelay(bridge, channel, request, options);
      },
    }));
    watchPaths(
      () => ({
        paths: [bundle.entry, bundle.folder, join(bundle.folder, ".."), join(bundle.folder, "../.."), paths.socket],
      }),
      () => {
        if (!socket.isReachable()) stop("its control socket was removed");
        if (!existsSync(bundle.entry))
          setTimeout(() => existsSync(bundle.entry) || stop("RayBridge was uninstalled"), UNINSTALL_MS);
      },
    );
    bridge.stayReady(code);
    log(`Serving ${http.url} as pid ${process.pid}`);
    await tellLauncher({});

    log(`Stopping: ${await stopping}`);
    const isClean = await bridge.close();
    await http.close();
    socket.remove();
    return await exit(0, isClean);
  } catch (error) {
    log(`Failed: ${messageOf(error)}`);
    await tellLauncher({ error: messageOf(error) });
    return exit(1);
  }
}

function relayTo(channel: Channel<Authorizer>): { authorizer: Authorizer; signal: AbortSignal } {
  const closed = new AbortController();
  void channel.closed.then(() => closed.abort());
  return {
    signal: closed.signal,
    authorizer: {
      authorizationRequest: (provider, options) => channel.call("authorizationRequest", provider, options),
      authorize: (provider, url) => channel.call("authorize", provider, url),
    },
  };
}
