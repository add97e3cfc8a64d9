import type { Outcome } from "../../../core/messages/job";
import type { Answer } from "../../approval/ask";
import type { Line } from "../toolbox";

/** A question that a call waits at. `undefined` is no answer. */
export interface OpenQuestion {
  text: string;
  answer(answer: Answer | undefined): void;
}

/** The request that is waiting for a call at the moment. */
export interface WaitingRequest extends Pick<Line, "notify"> {
  signal: AbortSignal;
  canAsk: boolean;
}

/** The SDK's client gives up on a call that asks more often, and its result is lost. */
const MAX_ROUNDS = 10;

/**
 * A call that lasts over several requests. The client asks its user between two of them, and meanwhile the call waits
 * where it is, so that nothing in it runs twice.
 */
export class ResumableCall {
  readonly #cancel = new AbortController();
  readonly #questions = new Set<OpenQuestion>();
  #rounds = 0;
  #outcome?: Promise<Outcome>;
  #request?: WaitingRequest;
  #onQuestion?: () => void;

  constructor(private readonly run: (line: Line) => Promise<Outcome>) {}

  /** Starts the call or goes on with it, until it has an outcome or an unanswered question. */
  async follow(request: WaitingRequest): Promise<Outcome | OpenQuestion> {
    const cancel = (): void => this.#cancel.abort();
    const canAsk = request.canAsk && this.#rounds++ < MAX_ROUNDS;
    this.#request = request;
    if (request.signal.aborted) cancel();
    request.signal.addEventListener("abort", cancel);
    this.#outcome ??= this.run({
      signal: this.#cancel.signal,
      notify: (notice) => this.#request?.notify(notice),
      ask: (text, signal) => this.#ask(text, signal),
    });
    try {
      return await Promise.race([this.#outcome, this.#nextQuestion(canAsk)]);
    } finally {
      // The signal also aborts when the request has been answered.
      request.signal.removeEventListener("abort", cancel);
      this.#request = undefined;
    }
  }

  #nextQuestion(canAsk: boolean): Promise<OpenQuestion> {
    return new Promise((resolve) => {
      this.#onQuestion = () => {
        for (const question of this.#questions) {
          if (canAsk) resolve(question);
          else question.answer(undefined);
        }
      };
      this.#onQuestion();
    });
  }

  #ask(text: string, signal: AbortSignal): Promise<Answer | undefined> {
    return new Promise((resolve) => {
      const question: OpenQuestion = {
        text,
        answer: (answer) => {
          this.#questions.delete(question);
          resolve(answer);
        },
      };
      signal.addEventListener("abort", () => question.answer(undefined));
      this.#questions.add(question);
      this.#onQuestion?.();
    });
  }
}
