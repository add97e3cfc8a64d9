import type { IncomingMessage } from "node:http";
import { HOSTED_LIMITS } from "../../core/hosted/limits";

/** A caller may use up this many seconds' allowance at once. */
const BURST_MS = 6000;
const MAX_ADDRESSES = 1000;

/** Bounds the rate of strangers' requests, for each address and for all together. */
export class Throttle {
  /** The time up to which each has used its allowance. */
  readonly #usedUntil = new Map<string, number>();
  #allUsedUntil = 0;

  admits(request: IncomingMessage, now = performance.now()): boolean {
    const { fromOneAddress, fromAll } = HOSTED_LIMITS.requestsPerSecond;
    const address = addressOf(request);
    const own = Math.max(now, this.#usedUntil.get(address) ?? 0) + 1000 / fromOneAddress;
    const all = Math.max(now, this.#allUsedUntil) + 1000 / fromAll;
    if (Math.max(own, all) > now + BURST_MS) return false;

    if (this.#usedUntil.size >= MAX_ADDRESSES) this.#usedUntil.clear();
    this.#usedUntil.set(address, own);
    this.#allUsedUntil = all;
    return true;
  }
}

/** A tunnel adds its caller's address last. A false one gains nothing but a part of the common allowance. */
function addressOf({ headers, socket }: IncomingMessage): string {
  return String(headers["x-forwarded-for"] ?? socket.remoteAddress)
    .slice(-100)
    .replace(/^.*,\s*/, "");
}
