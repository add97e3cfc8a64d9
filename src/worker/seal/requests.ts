import { Socket } from "node:net";
import { isObject } from "../../core/util/json";
import { intercept } from "../intercept";

export interface HttpRequest {
  method: string;
  target: string;
  host: string;
  body: string;
}

const OTHER_PROTOCOL = "use the network";

/**
 * Holds back what is written to any socket until it is a whole HTTP request, and sends it only if `allows` says so.
 * Every client ends up here, whether it is `fetch`, `node:http` or one that the extension has bundled.
 */
export function screenRequests(block: (what: string) => never, allows: (request: HttpRequest) => boolean): void {
  const held = new WeakMap<Socket, string>();
  const release = (socket: Socket, chunks: Buffer[]): string | undefined => {
    const bytes = (held.get(socket) ?? "") + Buffer.concat(chunks).toString("latin1");
    const request = parse(bytes);
    if (request === "partial") return void held.set(socket, bytes);
    held.delete(socket);
    if (!request) return block(OTHER_PROTOCOL);
    // What goes through a proxy's tunnel is screened in its turn.
    const isAllowed = request.method === "CONNECT" || allows(request);
    return isAllowed ? bytes : block(`send a ${request.method} request to ${request.host}`);
  };

  const write = Socket.prototype._write;
  const screen = (socket: Socket, chunks: Buffer[], done: (error?: Error | null) => void): void => {
    // Node would pass the bytes in here again once the socket is connected.
    if (socket.connecting) return void socket.once("connect", () => screen(socket, chunks, done));
    try {
      const bytes = release(socket, chunks);
      if (bytes) write.call(socket, bytes, "latin1", done);
      else done();
    } catch (error) {
      done(error instanceof Error ? error : new Error(String(error)));
    }
  };
  Socket.prototype._write = function (chunk, encoding, done) {
    screen(this, [Buffer.from(chunk, encoding)], done);
  };
  Socket.prototype._writev = function (chunks, done) {
    const buffers = chunks.map(({ chunk, encoding }) => Buffer.from(chunk, encoding));
    screen(this, buffers, done);
  };

  // HTTP/2 and datagrams do not pass through a socket's stream.
  const onlyHttp1 = (arg: unknown): unknown => (isObject(arg) ? { ...arg, ALPNProtocols: ["http/1.1"] } : arg);
  intercept(process.getBuiltinModule("node:tls"), ["connect"], (args, proceed) => proceed(args.map(onlyHttp1)));
  intercept(process.getBuiltinModule("node:http2"), ["connect"], () => block(OTHER_PROTOCOL));
  intercept(process.getBuiltinModule("node:dgram").Socket.prototype, ["send"], () => block(OTHER_PROTOCOL));
}

/** Gives nothing for what is not exactly one request. */
function parse(text: string): HttpRequest | "partial" | undefined {
  if (text === "") return "partial";
  const [, method, target] = /^([A-Z]+) (\S+) HTTP\/1\.[01]\r\n/.exec(text) ?? [];
  if (!method || !target) return undefined;
  const headEnd = text.indexOf("\r\n\r\n");
  if (headEnd < 0) return "partial";

  const header = (name: string): string | undefined =>
    new RegExp(`^${name}: *(.*)$`, "im").exec(text.slice(0, headEnd))?.[1];
  const request = { method, target, host: header("host") ?? "a server", body: text.slice(headEnd + 4) };
  if (header("transfer-encoding")) return /(^|\r\n)0\r\n\r\n$/.test(request.body) ? request : "partial";
  const missing = Number(header("content-length") ?? 0) - request.body.length;
  return missing > 0 ? "partial" : missing === 0 ? request : undefined;
}
