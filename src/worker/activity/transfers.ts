import { ChildProcess } from "node:child_process";
import type { EventEmitter } from "node:events";
import { Socket } from "node:net";
import { Transform } from "node:stream";
import { isObject } from "../../core/util/json";
import { LIMITS } from "../../core/util/limits";
import { workingTime } from "../effects/clock";
import { intercept } from "../intercept";

export interface Transfer {
  kind: "connection" | "program" | "computation";
  /** From this time on it is taken to run in the background. */
  patientUntil: number;
}

interface Exchange extends Transfer {
  bytesRead: number;
  answeredAt?: number;
}

/** A program may be a player or a server, and an open connection may have said all that it has to say. */
const PATIENCE_MS = { program: 5000, answer: 5000, silence: 3000 };

const WEB_CRYPTO = "decrypt deriveBits deriveKey digest encrypt generateKey sign unwrapKey verify wrapKey".split(" ");

/** The connections, programs and computations that a command has started and not let go of. */
export class Transfers {
  /** The command line of the program that was started last. A new object for each start. */
  lastProgram?: { line: string };
  readonly #sockets = new Map<Socket, Exchange>();
  readonly #others = new Map<object, Transfer>();
  readonly #known = new WeakSet<EventEmitter>();

  /** Lasts as long as the worker. */
  constructor(readonly onEnd: () => void) {
    this.#followSockets();
    this.#followPrograms();
    this.#followComputations();
  }

  get all(): Transfer[] {
    const now = workingTime();
    for (const [{ bytesRead }, exchange] of this.#sockets) {
      if (bytesRead === exchange.bytesRead) continue;
      exchange.bytesRead = bytesRead;
      exchange.answeredAt ??= now;
      exchange.patientUntil = Math.min(now + PATIENCE_MS.silence, exchange.answeredAt + PATIENCE_MS.answer);
    }
    const others = [...this.#others].filter(([key]) => !isUnread(key));
    return [...this.#sockets.values(), ...others.map(([, transfer]) => transfer)];
  }

  clear(): void {
    this.lastProgram = undefined;
    this.#sockets.clear();
    this.#others.clear();
  }

  // HTTP clients hold a socket for the length of a request, and let go of it while it waits in their pool.
  #followSockets(): void {
    intercept(Socket.prototype, ["connect", "ref"], (args, proceed, socket) => {
      const result = proceed(args);
      if (!socket.destroyed) this.#expectAnswer(socket);
      return result;
    });
    intercept(Socket.prototype, ["write"], (args, proceed, socket) => {
      if (this.#sockets.has(socket)) this.#expectAnswer(socket);
      return proceed(args);
    });
    intercept(Socket.prototype, ["unref"], (args, proceed, socket) => {
      this.#sockets.delete(socket);
      return proceed(args);
    });
  }

  #expectAnswer(socket: Socket): void {
    const patientUntil = workingTime() + LIMITS.viewLoadMs;
    this.#sockets.set(socket, { kind: "connection", patientUntil, bytesRead: socket.bytesRead });
    this.#onClose(socket, () => this.#sockets.delete(socket));
  }

  #followPrograms(): void {
    intercept(ChildProcess.prototype, ["spawn"], (args, proceed, child) => {
      const result = proceed(args);
      this.lastProgram = { line: String(child.spawnargs) };
      const end = this.#begin(child, "program", PATIENCE_MS.program);
      const unref = child.unref.bind(child);
      this.#onClose(child, end);
      // After its exit, a program's output may still be on the way.
      child.unref = () => {
        if (child.exitCode === null && child.signalCode === null) end();
        unref();
      };
      return result;
    });
  }

  // These run on other threads, and Node does not list them. A response is often unpacked after its socket is free.
  #followComputations(): void {
    const { Gunzip } = process.getBuiltinModule("node:zlib");
    const zlibBase: Transform = Object.getPrototypeOf(Object.getPrototypeOf(Gunzip.prototype));
    intercept(zlibBase, ["_transform"], ([chunk, encoding, callback], proceed, stream) => {
      const end = this.#begin(stream, "computation", LIMITS.viewLoadMs);
      this.#onClose(stream, end);
      const done = (...results: unknown[]): void => {
        end();
        if (typeof callback === "function") callback(...results);
      };
      return proceed([chunk, encoding, done]);
    });

    const follow = (owner: unknown, methods: string[]): void => {
      if (!isObject(owner)) return;
      intercept(owner, methods, (args, proceed) =>
        Promise.resolve(proceed(args)).finally(this.#begin({}, "computation", LIMITS.viewLoadMs)),
      );
    };
    follow(Object.getPrototypeOf(crypto.subtle), WEB_CRYPTO);
    const globals: object = globalThis;
    if ("WebAssembly" in globals) follow(globals.WebAssembly, ["compile", "instantiate"]);
  }

  #begin(key: object, kind: Transfer["kind"], patienceMs: number): () => void {
    this.#others.set(key, { kind, patientUntil: workingTime() + patienceMs });
    return () => {
      this.#others.delete(key);
      this.onEnd();
    };
  }

  #onClose(emitter: EventEmitter, listener: () => void): void {
    if (!this.#known.has(emitter)) emitter.once("close", listener);
    this.#known.add(emitter);
  }
}

/** Unpacking stands still while nobody reads, as with a response of which only the status was wanted. */
function isUnread(stream: object): boolean {
  return stream instanceof Transform && stream.readableLength >= stream.readableHighWaterMark;
}
