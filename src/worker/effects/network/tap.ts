import { errorMonitor, type EventEmitter } from "node:events";
import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Effect } from "../../../core/messages/effect";
import { isObject, type JsonObject } from "../../../core/util/json";
import { intercept } from "../../intercept";
import { gate } from "../gate";
import { type HeldChange, Refusal } from "../held-change";
import { reportBreak, reportStatus } from "./failures";
import { Framing } from "./framing";
import { type Done, Outbox } from "./outbox";
import { type Head, RequestReader } from "./request";

const STATUS_LINE = /^(?:HTTP\/1\.1 10[^1][^]*?\r\n\r\n)*HTTP\/1\.[01] (?!10[^1])(\d{3})/;
const TLS_HANDSHAKE = 0x16;

/** One client socket. It tells the effects in what is written, and keeps that back until they may begin. */
export class Tap {
  readonly #framing = new Framing({
    onHead: (head) => this.#onHead(head),
    onBody: (chunk, isLast) => this.#reader?.add(chunk, isLast),
    onOther: () => this.#onOther(),
  });
  /** The options that it was connected with. One that runs over another socket has none. */
  #options?: JsonObject;
  /** Where a proxy leads it. */
  #tunnel?: string;
  /** Set until the latest request is known. */
  #reader?: RequestReader;
  #unanswered?: Effect;
  /** Set once it speaks another protocol, with the act in which that last passed the gate. */
  #lasting?: { effect: Effect; act: number };
  /** `ciphertext` comes from a TLS socket on top of this one, which has a tap of its own. */
  #carries: "nothing" | "plaintext" | "ciphertext" = "nothing";
  readonly #held = new Set<HeldChange>();
  readonly #outbox: Outbox;
  #isBroken = false;

  constructor(private readonly socket: Socket) {
    this.#outbox = new Outbox(socket);
    const events: EventEmitter = socket;
    events.on(errorMonitor, (error) => this.#onBreak(error)).on("close", () => this.#onClose());
    intercept(socket, ["push"], (args, proceed) => {
      if (this.#takeAsGoodbye()) return true;
      this.#onRead(args[0]);
      return proceed(args);
    });
    intercept(socket, ["destroy"], (args, proceed) => {
      const [error] = args;
      return isObject(error) && error.syscall === "read" && this.#takeAsGoodbye() ? socket : proceed(args);
    });
  }

  dial(options: JsonObject): void {
    this.#options = options;
  }

  /** `forward` writes the chunks just as they came. */
  write(chunks: Buffer[], done: Done, forward: () => void): void {
    if (this.#carries === "nothing")
      this.#carries = chunks[0]?.[0] === TLS_HANDSHAKE && this.#tunnel ? "ciphertext" : "plaintext";
    if (this.#carries === "plaintext") for (const chunk of chunks) this.#framing.add(chunk);
    if (this.socket.destroyed) return done(this.socket.errored);
    if (!this.#mustWait && !this.#outbox.isInUse) return forward();

    // Until the request is known, the client has to go on writing it.
    const needsMore = this.#mustWait && this.#held.size === 0;
    this.#outbox.add(chunks, needsMore ? undefined : done);
    if (needsMore) done();
    else this.#flush();
  }

  get #mustWait(): boolean {
    return this.#held.size > 0 || (gate.mayHold && (this.#reader !== undefined || this.#framing.isWithinHead));
  }

  get #address(): string {
    const { path, host, port } = this.#options ?? {};
    if (typeof path === "string" && path) return path;
    const name = typeof host === "string" ? host : (this.socket.remoteAddress ?? "localhost");
    return this.#tunnel ?? `${name}:${port ?? this.socket.remotePort}`;
  }

  #onHead(head: Omit<Head, "origin">): void {
    if (head.method === "CONNECT") {
      // What goes through the tunnel is judged in its turn.
      this.#tunnel = head.target;
      this.#carries = "nothing";
      this.#unanswered = { kind: "connection", address: head.target };
      return;
    }
    const origin = `${"encrypted" in this.socket ? "https" : "http"}://${head.header("host") ?? this.#address}`;
    this.#reader = new RequestReader({ ...head, origin }, (effect) => {
      this.#reader = undefined;
      if (effect.kind === "connection") this.#lasting = { effect, act: gate.act };
      this.#pass(effect, true);
      // It may have become known by a pause, with no write under way to send it.
      queueMicrotask(() => this.#flush());
    });
  }

  #onOther(): void {
    this.#reader?.giveUp();
    if (this.#lasting?.act === gate.act) return;
    const { effect = { kind: "connection", address: this.#address } } = this.#lasting ?? {};
    this.#lasting = { effect, act: gate.act };
    this.#pass(effect, false);
  }

  #pass(effect: Effect, isRequest: boolean): void {
    if (this.socket.destroyed && gate.mayHold) return;
    const begin = (): void => {
      if (isRequest) this.#unanswered = effect;
    };
    if (!gate.holds(effect)) return void gate.pass(effect, begin);

    const held = gate.pass(effect, async (obstacle) => {
      if (obstacle) return this.#outbox.discard(obstacle);
      // A whole turn of the loop shows whether the server has hung up, though the thread may have been blocked.
      await nextTurn();
      await nextTurn();
      if (held) this.#held.delete(held);
      begin();
      this.#flush();
    });
    if (held) this.#held.add(held);
  }

  #flush(): void {
    if (!this.#mustWait) this.#outbox.send();
  }

  /** A server does not wait as long as a user may take. What it says before it has had the request is its goodbye. */
  #takeAsGoodbye(): boolean {
    const isIdle = this.#held.size > 0 && !this.#unanswered && !this.#lasting && !this.socket.destroyed;
    if (!isIdle || !this.#options || this.#tunnel) return false;
    this.#outbox.redialWith = this.#options;
    return true;
  }

  #onRead(chunk: unknown): void {
    const effect = this.#unanswered;
    if (!effect) return;
    if (!Buffer.isBuffer(chunk)) return this.#onBreak({ code: "ECONNRESET" });
    const [, status] = STATUS_LINE.exec(chunk.toString("latin1", 0, 1024)) ?? [];
    if (!status) return;
    this.#unanswered = undefined;
    reportStatus(effect, Number(status));
  }

  #onBreak(error: unknown): void {
    if (this.#isBroken || error instanceof Refusal) return;
    this.#isBroken = true;
    this.#reader?.giveUp();
    if (this.#unanswered) reportBreak(this.#unanswered, error);
    else if (this.socket.bytesRead === 0) reportBreak({ kind: "connection", address: this.#address }, error);
  }

  #onClose(): void {
    this.#reader?.giveUp();
    if (this.#unanswered) this.#onBreak(undefined);
    for (const held of this.#held) held.drop(new Error("The connection was closed."));
  }
}
