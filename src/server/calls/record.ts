import { randomUUID } from "node:crypto";
import { type HistoryEntry, type RecordedAction, type RecordedQuestion, UNKNOWN } from "../../core/history/entry";
import { filterInput, unpackInput } from "../../core/history/input";
import { scrub } from "../../core/history/scrub";
import { wordDeed, wordFailure, wordWish } from "../../core/history/words";
import { type Act, type Effect, type Failure, isChange } from "../../core/messages/effect";
import { Secrets } from "../../core/util/secrets";
import { clip, oneLine } from "../../core/util/text";
import type { ActUnderWay } from "../approval/acts";
import type { Matter } from "../approval/policy";
import { gistOf } from "../approval/question";
import { type Caller, nameOf, type Target } from "./caller";
import { EffectLog } from "./effect-log";

const MAX = { effects: 40, questions: 40, text: 500, input: 4000 };

/** One call as it goes. It is worded only afterwards, when all that must stay out of the history is known. */
export class CallRecord {
  readonly id = randomUUID();
  readonly at = Date.now();
  durationMs = 0;
  /** How it ended, whatever the user answered. */
  ending?: "ok" | "failed" | "refused" | "cancelled";
  secrets = new Secrets();
  /** Called for each effect that is new to it, also after the call's end. */
  onEffect?: (effect: Effect) => void;
  readonly #actions: RecordedAction[] = [];
  readonly #answers: { act: ActUnderWay; matter: Matter; answer: RecordedQuestion["answer"] }[] = [];
  readonly #effects = new EffectLog();
  #lastAnswer?: RecordedQuestion["answer"];
  #stepsFilledIn = 0;
  #isChecked = false;

  constructor(
    readonly client: Caller["client"],
    /** Nothing if it is not installed. */
    readonly target: Target | undefined,
    private input: unknown,
    private readonly launcher?: CallRecord,
  ) {}

  /** The input has passed its schema, and this is what the tool gets. */
  accept(input: unknown): void {
    this.input = input;
    this.#isChecked = true;
  }

  /** A step has been reached. One that has an action has filled in its values by now. */
  noteAct(act: Act): void {
    if (act.kind !== "step") return;
    this.#stepsFilledIn = Math.max(this.#stepsFilledIn, act.action === undefined ? act.step - 1 : act.step);
    if (this.launcher) this.launcher.#stepsFilledIn = this.#stepsFilledIn;
    if (act.action !== undefined) this.#actions.push({ action: act.action, item: act.item });
  }

  noteAnswer(act: ActUnderWay, matter: Matter, answer: RecordedQuestion["answer"]): void {
    const isRepeat = answer === "remembered" && this.#answers.some((earlier) => earlier.act === act);
    if (!isRepeat && this.#answers.length < MAX.questions) this.#answers.push({ act, matter, answer });
    this.#lastAnswer = answer;
    if (this.launcher) this.launcher.#lastAnswer = answer;
  }

  noteEffect(effect: Effect, failure?: Failure): void {
    if (this.#effects.add(effect, failure)) this.onEffect?.(effect);
  }

  toEntry(): HistoryEntry {
    const { id, at, durationMs, client, target, launcher } = this;
    const clean = (text: string): string => scrub(text, this.secrets);
    const line = (text: string): string => clip(oneLine(clean(text)), MAX.text);
    const { all, overflow } = this.#effects;
    const changesFirst = all.toSorted((a, b) => Number(isChange(b.effect)) - Number(isChange(a.effect)));
    const kept = new Set(changesFirst.slice(0, MAX.effects));
    return {
      id,
      at,
      durationMs,
      client: client.name,
      clientId: client.id,
      extension: target?.extension.name ?? UNKNOWN,
      tool: target?.entry.id ?? UNKNOWN,
      launchedBy: launcher?.target && nameOf(launcher.target),
      input: target && this.#wordInput(target, clean),
      actions: this.#actions.map(({ action, item }) => ({ action: line(action), item: item && line(item) })),
      effects: all
        .filter((logged) => kept.has(logged))
        .map(({ effect, times, failure }) => ({
          kind: effect.kind,
          text: clip((times > 0 ? wordDeed : wordWish)(effect, clean), MAX.text),
          isChange: times > 0 && isChange(effect),
          times: times > 1 ? times : undefined,
          failure: failure && wordFailure(failure),
        })),
      moreEffects: all.length - kept.size + overflow || undefined,
      questions: this.#answers.flatMap(({ act, matter, answer }) => {
        if (!target) return [];
        const { title, details } = gistOf(target, act, matter, clean);
        // What a command would paste is its result.
        const text = clip(oneLine([title, ...(matter.kind === "paste" ? [] : details)].join(" ")), MAX.text);
        return { text, action: act.action && line(act.action), answer };
      }),
      outcome: this.#outcome(),
    };
  }

  #wordInput({ entry }: Target, clean: (text: string) => string): unknown {
    const input = filterInput(this.#isChecked ? this.input : unpackInput(this.input), {
      entry,
      mayConcealText: !this.ending,
      rewrite: (text) => clip(clean(text), MAX.text),
      isFilledIn: (step) => this.ending === "ok" || (step > 0 && step <= this.#stepsFilledIn),
    });
    const json = JSON.stringify(input) ?? "";
    return json.length > MAX.input ? clip(json, MAX.input) : input;
  }

  #outcome(): HistoryEntry["outcome"] {
    if (!this.ending) return "unfinished";
    if (this.#lastAnswer === "no") return "declined";
    return this.#lastAnswer === "none" && this.ending !== "ok" ? "unanswered" : this.ending;
  }
}
