import type { Effect } from "../../../core/messages/effect";
import { codeOf } from "../../../core/util/errors";
import { ABORTED, gate } from "../gate";

/** How clients end a request that is no longer wanted. */
const GIVEN_UP: unknown[] = ["UND_ERR_INFO", "UND_ERR_ABORTED", "ERR_HTTP2_STREAM_CANCEL"];

export function reportStatus(effect: Effect, status: number): void {
  if (status >= 400) gate.reportFailure(effect, { status });
}

/** For a request that ended with no answer. Without an error, its own client has closed it. */
export function reportBreak(effect: Effect, error: unknown): void {
  const code = error instanceof Error && error.name === "TimeoutError" ? "ETIMEDOUT" : codeOf(error);
  gate.reportFailure(effect, { code: typeof code === "string" && !GIVEN_UP.includes(code) ? code : ABORTED });
}
