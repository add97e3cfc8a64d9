import type { Socket } from "node:net";
import { isObject, tryParseJson } from "../util/json";
import { type Methods, Rpc } from "../messages/rpc";

/** One connection to the control socket: a line of JSON per message, with calls in both directions. */
export class Channel<Remote extends Methods<Remote>> {
  readonly #rpc = new Rpc<Remote>((message) => this.send(message));
  readonly call: Rpc<Remote>["call"] = (method, ...args) => this.#rpc.call(method, ...args);
  readonly closed: Promise<void>;
  /** The methods that the other end may call. */
  local: object = {};
  #receive = (json: unknown): unknown => isObject(json) && this.#rpc.receive(Object(json), this.local);

  constructor(private readonly socket: Socket) {
    let partial = "";
    socket.setEncoding("utf8").on("data", (chunk: string) => {
      const lines = chunk.split("\n");
      lines[0] = partial + lines[0];
      partial = lines.pop() ?? "";
      lines.forEach((line) => this.#receive(tryParseJson(line)));
    });
    // An error is always followed by "close".
    this.closed = new Promise((resolve) => socket.on("error", () => {}).on("close", () => resolve()));
    void this.closed.then(() => this.#rpc.rejectAll(new Error("The connection to RayBridge's server ended.")));
  }

  send(message: unknown): void {
    if (this.socket.writable) this.socket.write(`${JSON.stringify(message)}\n`);
  }

  /** Hands all further messages to `receive`. */
  divert(receive: (json: unknown) => void): void {
    this.#receive = receive;
  }

  close(): void {
    this.socket.destroy();
  }
}
