import type { Outcome } from "../../../core/messages/job";
import type { Line } from "../toolbox";

/** A question that a call waits at. `undefined` is no answer. */
export interface OpenQuestion {
  text: string;
  answer(isAllowed: boolean | undefined): void;
}

/** The request that is waiting for a call at the moment. */
export interface Follower extends Pick<Line, "notify"> {
  signal: AbortSignal;
  canAsk: boolean;
}

/**
 * A call that lasts over several requests. The client asks its user between two of them, and meanwhile the call waits
 * where it is, so that nothing in it runs twice.
 */
export class ResumableCall {
  readonly #cancel = new AbortController();
  readonly #questions = new Set<OpenQuestion>();
  #outcome?: Promise<Outcome>;
  #follower?: Follower;
  #onQuestion?: () => void;

  constructor(private readonly run: (line: Line) => Promise<Outcome>) {}

  /** Starts the call or goes on with it, until it has an outcome or an unanswered question. */
  async follow(follower: Follower): Promise<Outcome | OpenQuestion> {
    const cancel = (): void => this.#cancel.abort();
    this.#follower = follower;
    if (follower.signal.aborted) cancel();
    follower.signal.addEventListener("abort", cancel);
    this.#outcome ??= this.run({
      signal: this.#cancel.signal,
      notify: (notice) => this.#follower?.notify(notice),
      ask: (text, signal) => this.#ask(text, signal),
    });
    try {
      return await Promise.race([this.#outcome, this.#nextQuestion(follower)]);
    } finally {
      // The signal also aborts when the request has been answered.
      follower.signal.removeEventListener("abort", cancel);
      this.#follower = undefined;
    }
  }

  #nextQuestion({ canAsk }: Follower): Promise<OpenQuestion> {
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

  #ask(text: string, signal: AbortSignal): Promise<boolean | undefined> {
    return new Promise((resolve) => {
      const question: OpenQuestion = {
        text,
        answer: (isAllowed) => {
          this.#questions.delete(question);
          resolve(isAllowed);
        },
      };
      signal.addEventListener("abort", () => question.answer(undefined));
      this.#questions.add(question);
      this.#onQuestion?.();
    });
  }
}
