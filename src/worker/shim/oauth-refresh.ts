import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { errorMonitor, EventEmitter } from "node:events";
import type { RefreshFailure } from "../../core/messages/oauth";
import { isObject } from "../../core/util/json";

/**
 * Reports the requests that fail from now on, until it is stopped or the run is over. An extension refreshes with its
 * own HTTP client, and its errors do not tell a provider that said no from one that could not be reached.
 */
export function watchRefresh(report: (failure: RefreshFailure) => void): () => void {
  const onResponse = (message: unknown): void => {
    const status = isObject(message) && isObject(message.response) ? Number(message.response.statusCode) : 0;
    if (status >= 500 || status === 429) report("unreachable");
    else if ([400, 401, 403].includes(status)) report("refused");
  };
  const onError = (): void => report("unreachable");
  const onStart = (message: unknown): void => {
    if (isObject(message) && message.request instanceof EventEmitter) message.request.once(errorMonitor, onError);
  };

  const listeners = Object.entries({
    "undici:request:headers": onResponse,
    "undici:request:error": onError,
    "http.client.response.finish": onResponse,
    "http.client.request.start": onStart,
  });
  const stop = (): void => {
    process.off("beforeExit", stop);
    listeners.forEach(([channel, listener]) => unsubscribe(channel, listener));
  };
  listeners.forEach(([channel, listener]) => subscribe(channel, listener));
  process.on("beforeExit", stop);
  return stop;
}
