import { once } from "node:events";
import { chmodSync, lstatSync } from "node:fs";
import { connect } from "node:net";
import { dirname } from "node:path";
import type { Paths } from "../settings/paths";
import { makePrivateFolder } from "../system/files";
import { check } from "../util/json";
import { within } from "../util/promises";
import { Channel } from "./channel";
import { type Control, type Status, statusSchema } from "./protocol";

export type ServerChannel = Channel<Control>;

const ANSWER_MS = 3000;

/** Gives nothing where no server listens. Whoever answers here is ours, since only the user can reach the socket. */
export async function connectToServer(paths: Paths): Promise<ServerChannel | undefined> {
  if (!ownsSocketFolder(paths)) return undefined;
  const socket = connect(paths.socket);
  return once(socket, "connect").then(
    () => new Channel<Control>(socket),
    () => undefined,
  );
}

/** The socket lies under /tmp if the home folder's path is very long, and anyone can make a folder there. */
export function ownsSocketFolder(paths: Paths): boolean {
  return lstatSync(dirname(paths.socket), { throwIfNoEntry: false })?.uid === process.getuid?.();
}

/** Gives the sockets' folder, closed to all others: a socket takes connections before its own mode can be set. */
export function claimSocketFolder(paths: Paths): string {
  const folder = dirname(paths.socket);
  makePrivateFolder(folder);
  if (!ownsSocketFolder(paths)) throw new Error(`${folder} belongs to another user. Remove it, then start again.`);
  chmodSync(folder, 0o700);
  return folder;
}

export async function askStatus(paths: Paths): Promise<Status | undefined> {
  const server = await connectToServer(paths);
  if (!server) return undefined;
  try {
    return check(statusSchema, await within(ANSWER_MS, server.call("status"))).data;
  } catch {
    return undefined;
  } finally {
    server.close();
  }
}
