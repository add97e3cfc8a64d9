import type dgram from "node:dgram";
import { intercept } from "../../intercept";
import { gate } from "../gate";
import type { HeldChange } from "../held-change";

/** Like a connection, a socket passes the gate once in each act, and again when it turns to another address. */
export function watchDatagrams({ Socket }: typeof dgram): void {
  const passed = new WeakMap<dgram.Socket, string>();
  const waiting = new WeakMap<dgram.Socket, HeldChange[]>();
  const closed = new Error("The socket was closed.");

  intercept(Socket.prototype, ["send"], (args, proceed, socket) => {
    const address = `udp://${addressOf(socket, args)}`;
    const key = `${gate.act} ${address}`;
    if (passed.get(socket) === key) return proceed(args);
    const held = gate.pass({ kind: "connection", address }, (obstacle) => {
      const callback = args.at(-1);
      if (!obstacle) {
        passed.set(socket, key);
        proceed(args);
      } else if (typeof callback === "function") process.nextTick(callback, obstacle);
      else if (obstacle !== closed) process.nextTick(() => socket.emit("error", obstacle));
    });
    return void (held && waiting.set(socket, [...(waiting.get(socket) ?? []), held]));
  });
  intercept(Socket.prototype, ["close"], (args, proceed, socket) => {
    waiting.get(socket)?.forEach((held) => held.drop(closed));
    return proceed(args);
  });
}

/** After the message come its offset and length, if any, and then the port and the host, unless it is connected. */
function addressOf(socket: dgram.Socket, args: unknown[]): string {
  try {
    const { address, port } = socket.remoteAddress();
    return `${address}:${port}`;
  } catch {
    const [port, host] = args.slice(typeof args[2] === "number" ? 3 : 1).filter((one) => typeof one !== "function");
    return `${host || "localhost"}:${port}`;
  }
}
