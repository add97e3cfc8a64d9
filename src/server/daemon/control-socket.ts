import { once } from "node:events";
import { chmodSync, lstatSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { ifDiskAllows } from "../../core/system/disk";
import type { Paths } from "../../core/settings/paths";
import type { Authorizer } from "../../core/messages/oauth";
import { Channel } from "../../core/supervisor/channel";
import { claimSocketFolder, connectToServer } from "../../core/supervisor/control";
import type { Control } from "../../core/supervisor/protocol";

export interface ControlSocket {
  /** False once the socket's file was deleted or replaced, after which nobody can reach this server. */
  isReachable(): boolean;
  remove(): void;
}

export async function listenForControl(
  paths: Paths,
  controlFor: (channel: Channel<Authorizer>) => Control,
): Promise<ControlSocket> {
  claimSocketFolder(paths);
  if (await connectToServer(paths)) throw new Error("Another RayBridge server is running. Stop it first.");
  rmSync(paths.socket, { force: true, recursive: true });

  const server = createServer((socket) => {
    const channel = new Channel<Authorizer>(socket);
    channel.local = controlFor(channel);
  });
  await once(server.listen(paths.socket), "listening");
  chmodSync(paths.socket, 0o600);

  const inode = (): number | undefined => lstatSync(paths.socket, { throwIfNoEntry: false })?.ino;
  const own = inode();
  const isReachable = (): boolean => inode() === own;
  return { isReachable, remove: () => void (isReachable() && ifDiskAllows(() => rmSync(paths.socket))) };
}
