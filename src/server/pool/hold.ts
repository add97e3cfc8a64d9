import type { Verdict, Watcher } from "../../core/messages/effect";
import type { HoldRequest } from "../../core/messages/worker";
import { messageOf } from "../../core/util/errors";
import { ring } from "./ring";

/** Brings a held change its verdict, and tells the watcher if the worker gives the change up before that. */
export async function answerHold(request: HoldRequest, watcher?: Watcher): Promise<void> {
  const { effect, cause, port } = request;
  const dropping = new AbortController();
  const drop = (): void => dropping.abort("The extension no longer waits for the answer.");
  port.on("message", drop).on("close", drop);

  let verdict: Verdict;
  try {
    verdict = (await watcher?.mayChange(effect, dropping.signal, cause)) ?? { isAllowed: true };
  } catch (error) {
    verdict = { isAllowed: false, reason: messageOf(error) };
  }
  ring(request, verdict);
  port.off("close", drop).close();
}
