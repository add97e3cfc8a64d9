import { Countdown } from "./countdown";

/** What `promise` gives within `ms` of waking time, else `undefined`. The work behind it goes on. */
export function within<T>(ms: number, promise: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const limit = new Countdown(ms, () => resolve(undefined));
    promise.finally(() => limit.cancel()).then(resolve, reject);
  });
}

/** Stops waiting for `promise` when `signal` aborts. The work behind it goes on. */
export function unlessAborted<T>(signal: AbortSignal, promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
