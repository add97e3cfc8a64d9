import { Socket } from "node:net";
import { isObject } from "../../../core/util/json";
import { intercept } from "../../intercept";
import { gate } from "../gate";
import { replacements } from "./outbox";
import { Tap } from "./tap";

const taps = new WeakMap<Socket, Tap>();

/**
 * Watches what is written to any socket. Every client ends up here, whether it is `fetch`, `node:http` or one that the
 * extension has bundled, and before TLS has encrypted anything.
 */
export function watchSockets(onHttp2: () => void): void {
  const tapOf = (socket: Socket): Tap => {
    const tap = taps.get(socket) ?? new Tap(socket);
    taps.set(socket, tap);
    return tap;
  };

  intercept(Socket.prototype, ["connect"], (args, proceed, socket) => {
    if (gate.job) {
      const [first, second] = args.flat();
      const place = typeof first === "string" && !Number(first) ? { path: first } : { port: first, host: second };
      tapOf(socket).dial(isObject(first) ? first : place);
    }
    return proceed(args);
  });
  intercept(Socket.prototype, ["emit"], (args, proceed, socket) => {
    if (args[0] === "secureConnect" && "alpnProtocol" in socket && socket.alpnProtocol === "h2") onHttp2();
    return proceed(args);
  });
  intercept(Socket.prototype, ["_write", "_writev"], (args, proceed, socket) => {
    // What a server of the extension's own answers goes nowhere that had not asked for it.
    const isExempt = ("server" in socket && socket.server) || replacements.has(socket);
    const done = args.at(-1);
    if (isExempt || typeof done !== "function" || (!gate.job && !taps.has(socket))) return proceed(args);
    const [data, encoding] = args;
    const pieces = Array.isArray(data) ? data : [{ chunk: data, encoding }];
    const chunks = pieces.map((one) =>
      typeof one.chunk === "string" ? Buffer.from(one.chunk, one.encoding) : one.chunk,
    );
    return tapOf(socket).write(
      chunks,
      (error) => done(error),
      () => proceed(args),
    );
  });
}
