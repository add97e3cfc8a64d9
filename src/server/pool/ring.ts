import type { Wire } from "../../core/messages/worker";

/** Sends a message to a worker, and wakes the worker if it is blocked on that wire. */
export function ring({ port, bell }: Wire, message: unknown): void {
  port.postMessage(message);
  Atomics.add(bell, 0, 1);
  Atomics.notify(bell, 0);
}
