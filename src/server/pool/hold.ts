import type { Verdict, Watcher } from "../../core/messages/effect";
import type { HoldRequest } from "../../core/messages/worker";
import { messageOf } from "../../core/util/errors";
import { ring } from "./ring";

/** Brings a held change its verdict, and tells the watcher if the worker drops the change before that. */
export async function answerHold(request: HoldRequest, watcher?: Watcher): Promise<void> {
  const { effect, cause, port } = request;
  const dropping = new AbortController();
  const drop = (): void => dropping.abort("The extension no longer waits for the answer.");
  // Only a port that is listened to notices that its other end has closed.
  port.on("message", () => {}).on("close", drop);

  let verdict: Verdict;
  try {
    verdict = (await watcher?.mayChange(effect, dropping.signal, cause)) ?? { isAllowed: true };
  } catch (error) {
    verdict = { isAllowed: false, reason: messageOf(error) };
  }
  ring(request, verdict);
  port.off("close", drop).close();
}
