import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { HOSTED_LIMITS } from "../../core/hosted/limits";
import { Throttle } from "./throttle";

/** How long a request waits beyond the allowance, and how long a stranger has to read an early answer. */
const MOMENT_MS = 1000;

/** Bounds the connections and requests that have shown no key or token. A client's own count against nothing. */
export class Strangers {
  readonly #throttle = new Throttle();
  readonly #verdicts = new WeakMap<IncomingMessage, boolean>();
  /** Their connections, the longest unused first. */
  readonly #sockets = new Set<Socket>();
  /** The way to let a connection's waiting request go on. */
  readonly #waiting = new WeakMap<Socket, () => void>();

  watch(server: Server): void {
    server.on("connection", (socket: Socket) => {
      socket.once("close", () => this.#sockets.delete(socket));
      this.#count(socket);
    });
    // A tunnel sends many callers' requests over one connection, so each request has to vouch for it anew.
    server.prependListener("request", (request: IncomingMessage, response: ServerResponse) => {
      const { socket } = request;
      // Node would queue without end the requests that are sent before the last one was answered.
      if (this.#sockets.has(socket) && !response.socket) return void socket.destroy();
      this.#count(socket);
      response.once("finish", () => this.#cutOffIfSending(request));
    });
  }

  /** For a request that has shown whose it is. */
  vouchFor(request: IncomingMessage): void {
    this.#verdicts.set(request, true);
    this.#sockets.delete(request.socket);
  }

  /** Counts a request, once. False if there have been too many. */
  admits(request: IncomingMessage): boolean {
    const verdict = this.#verdicts.get(request) ?? this.#throttle.admits(request);
    this.#verdicts.set(request, verdict);
    return verdict;
  }

  /** For what a client has to ask without its token, which may therefore be slowed down and never refused. */
  async pace(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (this.admits(request)) return;
    response.setHeader("Connection", "close");
    await new Promise<void>((resolve) => {
      this.#waiting.set(request.socket, resolve);
      setTimeout(resolve, MOMENT_MS);
    });
  }

  /** The oldest makes room. Refusing the newest would keep out a client, which nobody can tell before it has spoken. */
  #count(socket: Socket): void {
    this.#sockets.delete(socket);
    if (!socket.destroyed) this.#sockets.add(socket);
    const [oldest] = this.#sockets;
    if (!oldest || this.#sockets.size <= HOSTED_LIMITS.connections) return;
    this.#sockets.delete(oldest);
    this.#waiting.get(oldest)?.();
    setImmediate(() => oldest.destroy());
  }

  #cutOffIfSending(request: IncomingMessage): void {
    if (request.complete || !this.#sockets.has(request.socket)) return;
    setTimeout(() => request.complete || request.destroy(), MOMENT_MS).unref();
  }
}
