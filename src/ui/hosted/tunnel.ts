import { readFunnel, turnFunnelOff, turnFunnelOn, usable } from "../../core/hosted/funnel";
import { readTunnel, saveTunnel, type Tunnel } from "../../core/hosted/public-url";
import { parsePublicUrl, type ServerOptions } from "../../core/settings/server-options";
import { optionsOf, readWish, wishRunning } from "../../core/supervisor/wish";
import { wishStarted } from "../first-start";
import { paths, preferredPublicUrl, sharePreferences, syncServer } from "../server";

export function serverOptions(): ServerOptions {
  return optionsOf(readWish(paths));
}

/** The server comes first: were its port another program's, the Funnel would put that on the internet. */
export async function openFunnel(): Promise<void> {
  await startServer();
  const { port } = serverOptions();
  const funnel = await readFunnel(paths, port);
  const { url } = usable(funnel);
  const before = readTunnel(paths);
  refuseIfPreferred(url);
  try {
    // Noted ahead, so that the menu says "public" even if Raycast unloads this command halfway.
    await applyTunnel({ url, funnelPort: funnel?.kind === "on" ? funnel.port : port });
    await startServer();
    await turnFunnelOn(paths, port);
    saveTunnel(paths, { url, funnelPort: port });
  } catch (error) {
    await applyTunnel(before);
    throw error;
  }
}

/** A URL that belongs to another tunnel stays. */
export async function closeFunnel(funnelUrl?: string): Promise<void> {
  const { port, publicUrl } = serverOptions();
  await turnFunnelOff(paths, port);
  if (readTunnel(paths)?.funnelPort || publicUrl === funnelUrl) await applyTunnel(undefined);
}

/** For a tunnel that the user runs. Empty text turns OAuth off. */
export async function enterUrl(text: string): Promise<void> {
  const url = parsePublicUrl(text, "The URL");
  const tunnel = readTunnel(paths);
  refuseIfPreferred(url);
  if (tunnel?.funnelPort && tunnel.url !== url) throw new Error("Turn Funnel off first.");
  await applyTunnel(url ? { ...tunnel, url } : undefined);
}

export async function startServer(): Promise<void> {
  wishStarted(paths);
  const { state, problem } = await syncServer();
  if (problem) throw new Error(problem);
  if (state.kind !== "running") throw new Error(state.kind === "failing" ? state.reason : "The server was stopped.");
}

function refuseIfPreferred(url: string): void {
  const preferred = preferredPublicUrl();
  if (preferred && preferred !== url) throw new Error('The preference "Public URL" sets the URL. Clear it first.');
}

async function applyTunnel(tunnel: Tunnel | undefined): Promise<void> {
  saveTunnel(paths, tunnel);
  const problem = sharePreferences();
  if (problem) throw new Error(problem);
  // What `raybridge start` was given would otherwise win.
  const { preferences, flags } = readWish(paths);
  if (flags.publicUrl !== undefined) wishRunning(paths, { publicUrl: preferences.publicUrl });
  await syncServer();
}
