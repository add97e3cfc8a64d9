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

export interface PublicServer {
  url: string;
  /** Where the tunnel has to lead. */
  port: number;
  isServed: boolean;
}

/** The server that hosted clients would find: the detached one if it is meant to run, else one in a terminal. */
export function findPublicServer(paths: Paths): PublicServer | undefined {
  const wish = readWish(paths);
  const { publicUrl, port } = optionsOf(wish);
  const detached = publicUrl ? { url: publicUrl, port, isServed: wish.isRunning } : undefined;
  const foreground = foregroundStore(paths).read();
  return !detached?.isServed && foreground && isAlive(foreground.pid) ? { ...foreground, isServed: true } : detached;
}

/** Lets other commands find a server that has its URL from its command line. Gives the way to take that back. */
export function noteForegroundServer(paths: Paths, url: string, port: number): () => void {
  const store = foregroundStore(paths);
  store.write({ url, port, pid: process.pid });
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

function foregroundStore(paths: Paths): Store<{ url: string; port: number; pid: number }> {
  return new Store(
    join(paths.state, "foreground.json"),
    z.object({ url: z.string(), port: z.number(), pid: z.number() }),
    { durable: false },
  );
}
