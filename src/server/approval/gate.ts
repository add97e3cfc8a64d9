import { isView } from "../../core/catalog/extension";
import { progressBefore } from "../../core/messages/steps";
import type { Act, Effect, Verdict } from "../../core/messages/effect";
import type { Outcome, Question } from "../../core/messages/job";
import { isAtLeast } from "../../core/settings/levels";
import { messageOf } from "../../core/util/errors";
import { Consent, type ConsentOptions } from "./consent";
import { Refusal } from "./policy";
import { withAdviceToAllow } from "./refusals";

export interface GateOptions extends ConsentOptions {
  /** How many of the client's steps went to the commands that launched this one. */
  stepsBefore: number;
  /** Ends the worker. The extension could catch a refusal and go on, or show the change as done. */
  end(reason: string): Promise<void>;
}

/** Where one call's run asks whether it may go on, and what a refusal means for the run and its outcome. */
export class Gate {
  readonly #consent: Consent;
  readonly #notes = new Set<string>();
  /** The step under way. */
  #step?: number;
  #hasDeclined = false;
  /** The question about a change stays open though the extension has given up on it and gone on. */
  readonly #verdicts = new Set<Promise<Verdict>>();
  /** The first change that was refused in this call. */
  #stop?: Refusal;
  #hasEnded = false;

  constructor(private readonly options: GateOptions) {
    this.#consent = new Consent(options);
  }

  get holdsChanges(): boolean {
    return isAtLeast(this.#consent.level, "changes");
  }

  /** Throws if the act must not run. */
  async begin(act: Act): Promise<void> {
    const { acts, conversation, stepsBefore } = this.options;
    await Promise.all(this.#verdicts);
    if (this.#stop) throw this.#stop;
    if (this.#consent.hasDropped) throw new Error("It did not run, since a change before it was not made.");
    this.#consent.requireAccess();
    conversation.standing = acts.begin(act, stepsBefore).standing;
    if (act.kind === "step") this.#step = act.step;
    if (act.kind === "step" && act.action === undefined) return;

    const refusal = await this.#consent.refusalOf({
      kind: "start",
      isDestructive: act.kind === "step" && act.isDestructive,
    });
    this.#hasDeclined ||= !!refusal?.isDeclined;
    if (refusal) throw refusal;
  }

  /** Without an answer, a tool is ended, so that it cannot catch the error and go on. A view is told no. */
  async confirm(question: Question): Promise<boolean> {
    try {
      const refusal = await this.#consent.refusalOf({ kind: "author", question });
      if (refusal && !refusal.isDeclined) throw refusal;
      this.#hasDeclined ||= !!refusal;
      return !refusal;
    } catch (error) {
      if (!isView(this.options.target.entry)) await this.options.end(messageOf(error));
      throw error;
    }
  }

  /** Where nobody can say which app would get the text, only `skip` lets it be typed. */
  async mayPaste(application: string | undefined, text: string): Promise<boolean> {
    if (!application) return this.#consent.level === "skip";
    try {
      const refusal = await this.#consent.refusalOf({ kind: "paste", application, text });
      // The run is not ended, so that its notes still give the text.
      if (this.holdsChanges) this.#stop ??= refusal;
      return !refusal;
    } catch {
      return false;
    }
  }

  mayChange(effect: Effect, dropped?: AbortSignal, cause?: number): Promise<Verdict> {
    const verdict = this.#judge(effect, dropped, cause).finally(() => this.#verdicts.delete(verdict));
    this.#verdicts.add(verdict);
    return verdict;
  }

  noteChange(effect: Effect): void {
    this.#consent.noteChange(effect);
  }

  /** The outcome as the client should see it. */
  async conclude(outcome: Outcome): Promise<Outcome> {
    this.#consent.close();
    await Promise.all(this.#verdicts);
    const { notes: told, retry } = this.#consent.conclude();
    const unsaid = [...told, ...this.#notes].filter((note) => !outcome.isError || !outcome.text.includes(note));
    const notes = [...outcome.notes, ...unsaid];
    // Whatever the extension made of it, such as an empty list or a toast that says "Done".
    const closed = this.#step && this.#hasEnded ? "\nThe view was closed." : "";
    const stop = this.#stop ? this.#stop.message + closed : retry;
    if (stop) return { text: atStep(this.#step, stop), isError: true, notes };
    const whole = { ...outcome, notes };
    return this.#hasDeclined ? withAdviceToAllow(whole, this.#consent.advice) : whole;
  }

  async #judge(effect: Effect, dropped?: AbortSignal, cause?: number): Promise<Verdict> {
    const refusal = await this.#consent.refusalOf({ kind: "change", effect }, dropped, cause).catch((error) => {
      if (error instanceof Refusal) return error;
      // Such as a link that leads too far. The run may go on, and the extension may swallow the error.
      if (!this.options.signal.aborted) this.#notes.add(messageOf(error));
      return new Refusal(messageOf(error), "change", false);
    });
    if (!refusal) return { isAllowed: true };
    if (this.options.conversation.refusals.has(refusal)) {
      this.#stop ??= refusal;
      this.#hasEnded = true;
      await this.options.end(refusal.message);
    }
    return { isAllowed: false, reason: refusal.message };
  }
}

function atStep(step: number | undefined, text: string): string {
  return step ? `Step ${step} was stopped: ${text}\n${progressBefore(step)}` : text;
}
