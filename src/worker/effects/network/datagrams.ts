import type dgram from "node:dgram";
import type { Effect } from "../../../core/messages/effect";
import { intercept } from "../../intercept";
import { gate } from "../gate";

export function watchDatagrams({ Socket }: typeof dgram): void {
  intercept(Socket.prototype, ["send"], (args, proceed, socket) => {
    const effect: Effect = { kind: "connection", address: `udp://${addressOf(socket, args)}` };
    const drop = (): void => held?.drop(new Error("The socket was closed."));
    let isClosed = false;
    const held = gate.pass(effect, (obstacle) => {
      const callback = args.at(-1);
      if (!obstacle) return void proceed(args);
      if (typeof callback === "function") process.nextTick(callback, obstacle);
      else if (!isClosed) process.nextTick(() => socket.emit("error", obstacle));
    });
    if (!held) return;
    intercept(socket, ["close"], (given, close) => {
      isClosed = true;
      drop();
      return close(given);
    });
  });
}

/** After the message come its offset and length, if any, and then the port and the host, unless it is connected. */
function addressOf(socket: dgram.Socket, args: unknown[]): string {
  try {
    const { address, port } = socket.remoteAddress();
    return `${address}:${port}`;
  } catch {
    const given = args.slice(1).filter((one) => typeof one !== "function");
    const [port, host] = given.length > 2 ? given.slice(2) : given;
    return `${host || "localhost"}:${port}`;
  }
}
