import { isDeepStrictEqual } from "node:util";
import type { Effect } from "../../core/messages/effect";
import type { Catalog } from "../../core/catalog/catalog";
import type { RecordedQuestion } from "../../core/history/entry";
import { isAtLeast, type Level, stricter } from "../../core/settings/levels";
import type { Paths } from "../../core/settings/paths";
import { levelOf } from "../../core/settings/tools-config";
import { messageOf } from "../../core/util/errors";
import type { Secrets } from "../../core/util/secrets";
import type { Caller, Target } from "../calls/caller";
import type { Acts, ActUnderWay } from "./acts";
import { type Answer, askUser, type Silence } from "./ask";
import type { Conversation } from "./conversation";
import { commandsReachedBy } from "./links";
import { type Asked, Memory } from "./memory";
import { decide, type Matter, Refusal } from "./policy";
import { wordQuestion } from "./question";
import {
  declined,
  howToSkip,
  NOT_SAVED,
  unanswered,
  unaskable,
  WAITS,
  wordDropped,
  wordRetry,
  wordStillBarred,
} from "./refusals";

export interface ConsentOptions {
  paths: Paths;
  catalog: Pick<Catalog, "config">;
  target: Target;
  caller: Caller;
  secrets: Secrets;
  acts: Acts;
  conversation: Conversation;
  /** Takes an open question down. */
  signal: AbortSignal;
  onAnswer(act: ActUnderWay, matter: Matter, answer: RecordedQuestion["answer"]): void;
}

/** Carries out the policy for one call of one tool or command: asks the user, and keeps their answers. */
export class Consent {
  readonly #memory: Memory;
  readonly #notes = new Set<string>();
  /** The call has given its outcome, so whatever asks now is left over, or in a view that waits. */
  #isOver = false;
  /** A change that was allowed after the extension had given up on it. */
  #dropped?: Asked;

  constructor(private readonly options: ConsentOptions) {
    this.#memory = new Memory(options.paths, options.target, options.caller);
  }

  /** As it is now. */
  get level(): Level {
    return this.#levelOf(this.options.target);
  }

  /** How to be asked no more. Above `ask`, the user has chosen to be. */
  get advice(): string | undefined {
    return this.level === "ask" ? howToSkip(this.options.target.extension) : undefined;
  }

  /**
   * Gives nothing if the act under way may go on with `matter`. Throws if the client may no longer make this call.
   * `dropped` aborts once the extension waits no longer. `cause` is the serial of the action that led to it.
   */
  async refusalOf(matter: Matter, dropped?: AbortSignal, cause?: number): Promise<Refusal | undefined> {
    const { acts, conversation } = this.options;
    // What an action has put off needs that action's yes. Code can be shared, so a cause never allows by itself.
    const causer = acts.actionWith(cause);
    const act = causer && this.#rule(causer, matter, causer) !== "allow" ? causer : acts.current;
    let ruling = this.#rule(act, matter, causer);
    if (ruling === "ask" && !this.#isOver) {
      await conversation.inTurn(async () => {
        // The answer before this one may have settled it.
        ruling = this.#rule(act, matter, causer);
        if (ruling !== "ask" || this.#isOver || dropped?.aborted) return;
        ruling = (await this.#ask(act, matter, dropped)) ? "allow" : "deny";
      });
    }
    if (ruling === "ask") return unaskable(matter);

    if (ruling === "deny") {
      const { refusal = unaskable(matter) } = act.standing;
      if (matter.kind === "change" && !conversation.refusals.has(refusal))
        this.#notes.add(wordStillBarred(this.options, matter));
      return refusal;
    }

    if (matter.kind === "change") acts.noteAllowed(matter.effect, act);
    else if (matter.kind !== "start") act.standing.isFresh = false;
    const isTooLate = this.#dropped && (this.#dropped.matter === matter || dropped?.aborted);
    return isTooLate ? unaskable(matter) : undefined;
  }

  /** Throws a refusal if it has been turned off since the call began. */
  requireAccess(): void {
    const { caller, target, conversation } = this.options;
    try {
      caller.client.catalog.resolve(target.extension.name, target.entry.id);
    } catch (error) {
      const refusal = new Refusal(messageOf(error), "start", false);
      conversation.refusals.add(refusal);
      throw refusal;
    }
  }

  /** A change has gone ahead, at whatever level. */
  noteChange(effect: Effect): void {
    this.options.acts.current.standing.isFresh = false;
    if (!this.#dropped) return;
    // The yes has been used now, and a retry would repeat this change.
    if (!isDeepStrictEqual(this.#dropped.matter, { kind: "change", effect }))
      this.#notes.add(wordDropped(this.options, this.#dropped.matter));
    this.#dropped = undefined;
  }

  /** The user allowed a change that was not made. */
  get hasDropped(): boolean {
    return this.#dropped !== undefined;
  }

  /** Asks nothing new from here on. A question that is open stays so. */
  close(): void {
    this.#isOver = true;
  }

  /** Once the last answer is in: keeps a yes that came too late, and gives what the client should know. */
  conclude(): { notes: string[]; retry?: string } {
    const dropped = this.#dropped;
    // The client is told to try again, so the extension must not do so too.
    if (dropped) Object.assign(dropped.act.standing, { isAllowed: false, refusal: unaskable(dropped.matter) });
    const retry = dropped && wordRetry(this.options, dropped.matter, this.#memory.allowNextTry(dropped));
    return { notes: [...this.#notes], retry };
  }

  #rule(act: ActUnderWay, matter: Matter, causer?: ActUnderWay): ReturnType<typeof decide> {
    const { acts, caller, onAnswer } = this.options;
    this.requireAccess();
    const effect = matter.kind === "change" ? matter.effect : undefined;
    // A link must not be a way around the level of the command that it leads to.
    const reached = effect ? commandsReachedBy(effect, caller.client.catalog) : [];
    return decide({
      level: reached.map((command) => this.#levelOf(command)).reduce(stricter, this.level),
      matter,
      standing: act.standing,
      isRoutine: !!effect && act !== causer && acts.isRoutine(effect, act, this.#isOver),
      isRemembered: () => {
        const isRemembered = this.#memory.isRemembered(act);
        if (isRemembered) onAnswer(act, matter, "remembered");
        return isRemembered;
      },
    });
  }

  async #ask(act: ActUnderWay, matter: Matter, dropped?: AbortSignal): Promise<boolean> {
    const { caller, signal, onAnswer, conversation } = this.options;
    const coversChanges = matter.kind === "change" || isAtLeast(this.level, "changes");
    const asked = { act, matter, text: wordQuestion(this.options, act, matter, coversChanges) };
    let answer: Answer | Silence | "next-try" | undefined;
    try {
      answer = this.#memory.takeNextTry(asked) ? "next-try" : await askUser(caller.askers, asked.text, signal);
    } finally {
      onAnswer(act, matter, typeof answer === "string" ? answer : "none");
      // A client that gives up first takes the question down, and its user may still want to answer.
      if (!answer) this.#memory.leaveWaiting(asked);
    }

    if (answer === "no" || typeof answer !== "string") {
      const refusal =
        answer === "no"
          ? declined(this.options, act, matter)
          : unanswered(this.options, matter, answer, [this.#memory.leaveWaiting(asked) && WAITS, this.advice]);
      conversation.refusals.add(refusal);
      Object.assign(act.standing, { isAllowed: false, isFresh: false, refusal });
      return false;
    }
    this.requireAccess();
    Object.assign(act.standing, { isAllowed: true, isFresh: matter.kind === "start", refusal: undefined });
    if ((answer === "session" || answer === "always") && !this.#memory.remember(act, answer))
      this.#notes.add(NOT_SAVED);
    if (matter.kind === "change" && (dropped?.aborted || this.#isOver)) this.#dropped = asked;
    return true;
  }

  #levelOf({ extension, entry }: Target): Level {
    const { catalog, caller } = this.options;
    return stricter(levelOf(catalog.config, extension.name, entry.id), caller.client.confirm);
  }
}
