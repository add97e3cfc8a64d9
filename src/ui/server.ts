import { join } from "node:path";
import { environment, getPreferenceValues } from "@raycast/api";
import { addressesOf } from "../core/clients/addresses";
import { readTunnel } from "../core/hosted/public-url";
import { resolveBundle, resolvePaths } from "../core/settings/paths";
import { raycastAppStore } from "../core/settings/raycast-app";
import { DEFAULT_OPTIONS, parseHosts, parsePort, parsePublicUrl } from "../core/settings/server-options";
import { messageOf } from "../core/util/errors";
import { currentHost } from "../core/supervisor/origin";
import { reconcile, type ServerState } from "../core/supervisor/reconcile";
import { notePreferences, optionsOf, readWish } from "../core/supervisor/wish";
import { noteIfNew } from "./first-start";
import { shareLending } from "./lend/access";

export const paths = resolvePaths();
export const bundle = resolveBundle(join(environment.assetsPath, "bridge"));

export interface ServerReport {
  state: ServerState;
  /** What is wrong with RayBridge's own preferences. */
  problem?: string;
}

/** Brings the server in line with the wish and the preferences. */
export async function syncServer(): Promise<ServerReport> {
  const problem = sharePreferences();
  const state = await reconcile(paths, bundle, currentHost(environment.raycastVersion)).catch((error): ServerState => ({
    kind: "failing",
    reason: messageOf(error),
    retryAt: 0,
  }));
  return { state, problem };
}

/** Notes the preferences where the server and the CLI find them. If one is invalid, the last good ones stay. */
export function sharePreferences(): string | undefined {
  const { port, network, allowedHosts, layout, readDatabase } = getPreferenceValues<Preferences>();
  try {
    raycastAppStore(paths).write({ raycastVersion: environment.raycastVersion, readDatabase });
    shareLending(paths);
    noteIfNew(paths);
    notePreferences(paths, {
      host: network === "lan" ? "0.0.0.0" : DEFAULT_OPTIONS.host,
      port: port?.trim() ? parsePort(port, 'The preference "Port"') : DEFAULT_OPTIONS.port,
      allowedHosts: parseHosts(allowedHosts ?? "", 'The preference "Extra Allowed Hosts"'),
      publicUrl: preferredPublicUrl() || (readTunnel(paths)?.url ?? ""),
      // "Best for Each Client" is for new entries to ask for. As the server's own, it would rename scripts' tools.
      ...(layout !== "auto" && { layout }),
    });
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

export function preferredPublicUrl(): string {
  return parsePublicUrl(getPreferenceValues<Preferences>().publicUrl ?? "", 'The preference "Public URL"');
}

export function describeServer(state: ServerState): string {
  if (state.kind !== "running") return state.kind === "stopped" ? "Stopped" : "Not Running";
  return `Running at ${addressesOf(optionsOf(readWish(paths)))[0]}`;
}
