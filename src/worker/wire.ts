import { MessageChannel, parentPort, receiveMessageOnPort } from "node:worker_threads";
import type { HoldRequest, ProgramRequest, Wire } from "../core/messages/worker";

type Request = Omit<HoldRequest, keyof Wire> | Omit<ProgramRequest, keyof Wire>;

/** The worker's end of a wire to the bridge. What is posted before it is connected waits in the port. */
export class WireEnd<Incoming> {
  readonly #channel = new MessageChannel();
  readonly #bell = new Int32Array(new SharedArrayBuffer(4));
  readonly port = this.#channel.port1;

  connect(request: Request): void {
    const { port2: port } = this.#channel;
    parentPort?.postMessage({ ...request, port, bell: this.#bell }, [port]);
  }

  /** Blocks until the next message. Unlike a wait inside the system, this lets the bridge end the worker. */
  wait(deadline = Infinity): Incoming | undefined {
    for (let now = performance.now(); now < deadline; now = performance.now()) {
      const rung = Atomics.load(this.#bell, 0);
      const received = receiveMessageOnPort(this.port);
      if (received) return received.message;
      Atomics.wait(this.#bell, 0, rung, deadline - now);
    }
    return undefined;
  }
}
