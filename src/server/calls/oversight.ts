import { isTool } from "../../core/catalog/extension";
import { type Effect, type Failure, isChange, type Verdict, type Watcher } from "../../core/messages/effect";
import type { Host, Outcome } from "../../core/messages/job";
import { Acts } from "../approval/acts";
import { Gate, type GateOptions } from "../approval/gate";
import type { Standing } from "../approval/policy";
import { EffectNotes, NOT_ALLOWED } from "./effect-notes";
import type { CallRecord } from "./record";

/** What a run has done so far. A view's lasts from call to call. */
export interface Trail {
  acts: Acts;
  notes: EffectNotes;
}

export function trailFor(input: unknown, launcher?: Standing): Trail {
  return { acts: new Acts(input, launcher), notes: new EffectNotes() };
}

/** Takes what a run does in one call to the three that it concerns: the gate, the history and the client. */
export class Oversight implements Watcher {
  readonly #gate: Gate;
  #isOver = false;

  constructor(
    readonly trail: Trail,
    private readonly record: CallRecord,
    private readonly options: Omit<GateOptions, "acts" | "onAnswer">,
  ) {
    this.#gate = new Gate({ ...options, acts: trail.acts, onAnswer: (...answer) => record.noteAnswer(...answer) });
  }

  readonly host: Pick<Host, "begin" | "confirm" | "mayPaste"> = {
    begin: (act) => {
      this.record.noteAct(act);
      return this.#gate.begin(act);
    },
    confirm: (question) => this.#gate.confirm(question),
    mayPaste: (application, text) => this.#gate.mayPaste(application, text),
  };

  get holdsChanges(): boolean {
    return this.#gate.holdsChanges;
  }

  async mayChange(effect: Effect, dropped?: AbortSignal, cause?: number): Promise<Verdict> {
    const isBetweenCalls = this.#isOver;
    const verdict = await this.#gate.mayChange(effect, dropped, cause);
    if (isBetweenCalls && !verdict.isAllowed) this.#note(effect, NOT_ALLOWED);
    return verdict;
  }

  onEffect(effect: Effect): void {
    if (isChange(effect)) this.#gate.noteChange(effect);
    this.#note(effect);
  }

  onFailure(effect: Effect, failure: Failure): void {
    this.#note(effect, failure);
  }

  async conclude(given: Outcome): Promise<Outcome> {
    this.#isOver = true;
    const { target, secrets } = this.options;
    const told = this.trail.notes.take(given, !isTool(target.entry), secrets);
    return this.#gate.conclude({ ...given, notes: [...given.notes, ...told] });
  }

  #note(effect: Effect, failure?: Failure): void {
    const { acts, notes } = this.trail;
    this.record.noteEffect(effect, failure);
    notes.add(effect, acts.current.action !== undefined, failure);
  }
}
