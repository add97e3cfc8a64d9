import type { Effect, Failure } from "../../core/messages/effect";
import type { RefreshFailure } from "../../core/messages/oauth";
import { gate } from "../effects/gate";

/**
 * Reports the requests that fail from now on, until it is stopped or the run is over. An extension refreshes with its
 * own HTTP client, and its errors do not tell a provider that said no from one that could not be reached.
 */
export function watchRefresh(report: (failure: RefreshFailure) => void): () => void {
  const onFailure = ({ kind }: Effect, failure: Failure): void => {
    if (kind !== "request" && kind !== "connection") return;
    if (!("status" in failure) || failure.status >= 500 || failure.status === 429) report("unreachable");
    else if ([400, 401, 403].includes(failure.status)) report("refused");
  };
  gate.failureListeners.add(onFailure);
  return () => gate.failureListeners.delete(onFailure);
}
