import { join } from "node:path";
import * as z from "zod/mini";
import type { Paths } from "../settings/paths";
import { Store } from "../settings/store";
import { optionsOf, readWish } from "../supervisor/wish";

const tunnelSchema = z.object({
  url: z.string(),
  /** If the tunnel is a Funnel that RayBridge turned on: the port that it leads to. */
  funnelPort: z.optional(z.number()),
});

/** What the user set up under Connect Claude or ChatGPT. A command cannot write a preference, so it is kept here. */
export type Tunnel = z.infer<typeof tunnelSchema>;

export function readTunnel(paths: Paths): Tunnel | undefined {
  return tunnelStore(paths).read();
}

export function saveTunnel(paths: Paths, tunnel: Tunnel | undefined): void {
  if (tunnel) tunnelStore(paths).write(tunnel);
  else tunnelStore(paths).remove();
}

/** Where hosted clients find this user's server: the detached one if it is meant to run, else one in a terminal. */
export function findPublicUrl(paths: Paths): { url: string; isServed: boolean } | undefined {
  const wish = readWish(paths);
  const { publicUrl } = optionsOf(wish);
  if (publicUrl && wish.isRunning) return { url: publicUrl, isServed: true };
  const foreground = foregroundStore(paths).read();
  if (foreground && isAlive(foreground.pid)) return { url: foreground.url, isServed: true };
  return publicUrl ? { url: publicUrl, isServed: false } : undefined;
}

/** Lets other commands find the URL of a server that has it from its command line. Gives the way to take that back. */
export function noteForegroundUrl(paths: Paths, url: string): () => void {
  const store = foregroundStore(paths);
  store.write({ url, pid: process.pid });
  return () => void (store.read()?.pid === process.pid && store.remove());
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function tunnelStore(paths: Paths): Store<Tunnel> {
  return new Store(join(paths.state, "tunnel.json"), tunnelSchema);
}

function foregroundStore(paths: Paths): Store<{ url: string; pid: number }> {
  return new Store(join(paths.state, "foreground.json"), z.object({ url: z.string(), pid: z.number() }));
}
