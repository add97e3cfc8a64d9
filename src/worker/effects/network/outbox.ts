import { connect, Socket } from "node:net";
import type { JsonObject } from "../../../core/util/json";
import { intercept } from "../../intercept";
import { gate } from "../gate";

export type Done = (error?: Error | null) => void;

/** What is written to these has been judged on its way through the socket that they replace. */
export const replacements = new WeakSet<Socket>();

const { _write: writeUnwatched } = Socket.prototype;

/** What a socket's client has written and may not yet send. */
export class Outbox {
  /** Set once the server has hung up: the options with which to connect anew. */
  redialWith?: JsonObject;
  #withheld: Buffer[] = [];
  #waiting?: Done;
  #replacement?: Socket;

  constructor(private readonly socket: Socket) {}

  /** Otherwise, a write can go straight to the socket. */
  get isInUse(): boolean {
    return this.#withheld.length > 0 || this.#replacement !== undefined;
  }

  /** Keeps a copy. `done` is called once that is sent. */
  add(chunks: Buffer[], done?: Done): void {
    this.#withheld.push(Buffer.concat(chunks));
    this.#waiting = done;
  }

  send(): void {
    const { socket, redialWith } = this;
    if (this.#withheld.length === 0 || socket.destroyed) return;
    const bytes = Buffer.concat(this.#withheld.splice(0));
    const done: Done = this.#waiting ?? ((error) => error && socket.destroy(error));
    this.#waiting = this.redialWith = undefined;
    if (redialWith) this.#replacement = redial(socket, redialWith);
    if (this.#replacement) this.#replacement.write(bytes, done);
    else Reflect.apply(writeUnwatched, socket, [bytes, "buffer", done]);
  }

  /** Nothing more is ever sent. */
  discard(reason: Error): void {
    this.#withheld = [];
    this.socket.destroy(reason);
    this.#waiting?.(reason);
    this.#waiting = undefined;
  }
}

/** The client goes on with the old socket, and notices nothing. */
function redial(old: Socket, options: JsonObject): Socket {
  const open = "encrypted" in old ? process.getBuiltinModule("node:tls").connect : connect;
  const fresh: Socket = gate.unwatched(() => Reflect.apply(open, undefined, [options]));
  replacements.add(fresh);
  fresh.on("data", (chunk) => {
    if (old.timeout) old.setTimeout(old.timeout);
    if (!old.push(chunk)) fresh.pause();
  });
  fresh.on("end", () => old.push(null)).on("error", (error) => old.destroy(error));
  old.on("close", () => fresh.destroy());
  old._read = () => void fresh.resume();
  old._final = (done) => void fresh.end(done);
  intercept(old, ["ref"], (args, proceed) => fresh.ref() && proceed(args));
  intercept(old, ["unref"], (args, proceed) => fresh.unref() && proceed(args));
  return fresh;
}
