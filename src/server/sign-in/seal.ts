import { type Effect, isChange, type Verdict, type Watcher } from "../../core/messages/effect";

export interface SealOptions {
  /** Registering a client leaves a trace at the provider, so a rehearsal may not. */
  mayRegister: boolean;
  /** A view may load its data, so that it has actions to show. */
  mayRead: boolean;
  /** `isAfterExchange`: the authorization code has been sent, so the sign-in is over. */
  onRefusal(effect: Effect, isAfterExchange: boolean): void;
}

/** The answer to each effect of a run that is only there to sign in: nothing passes but the steps of OAuth itself. */
export class Seal implements Watcher {
  readonly holdsChanges = true;
  #mayRead: boolean;
  #hasExchanged = false;

  constructor(private readonly options: SealOptions) {
    this.#mayRead = options.mayRead;
  }

  /** From here on, even a request that seems only to read could be an action. */
  tighten(): void {
    this.#mayRead = false;
  }

  async mayChange(effect: Effect): Promise<Verdict> {
    if (this.#allows(effect)) return { isAllowed: true };
    this.options.onRefusal(effect, this.#hasExchanged);
    return { isAllowed: false, reason: `While signing in, an extension may not ${describeAttempt(effect)}.` };
  }

  onEffect(effect: Effect): void {
    this.#hasExchanged ||= effect.kind === "request" && effect.step === "exchange";
  }

  onFailure(): void {}

  #allows(effect: Effect): boolean {
    if (effect.kind !== "request") return false;
    if (effect.step) return effect.step !== "registration" || this.options.mayRegister;
    // A refresh would spend a token, and the new one be thrown away with the draft.
    return this.#mayRead && !isChange(effect) && effect.only !== "refresh";
  }
}

/** Follows "tried to". It names no argument or path, which could hold a token that the bridge has not seen. */
export function describeAttempt(effect: Effect): string {
  switch (effect.kind) {
    case "request":
      return `send a ${effect.method} request to ${URL.parse(effect.address)?.host ?? "a server"}`;
    case "connection":
      return "use the network";
    case "file":
      return "change a file";
    case "signal":
      return "signal a program";
    case "open":
      return "open something";
    default:
      return "start a program";
  }
}
