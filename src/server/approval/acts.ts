import { type CommandInput, commandInputOf } from "../../core/messages/command";
import type { Act, Effect } from "../../core/messages/effect";
import { isObject, type JsonObject } from "../../core/util/json";
import type { Standing } from "./policy";

/** A tool call, an opening or an action: what one yes covers. */
export interface ActUnderWay {
  /** Both are absent for a tool call or an opening, and for steps that only search, select or type. */
  action?: string;
  item?: string;
  /** For an action, all that has been given to its view, in any call. */
  input: unknown;
  standing: Standing;
}

/** The acts of one run. A view's run spans several calls, and its last act lasts until the next begins. */
export class Acts {
  current: ActUnderWay;
  /** The present call's own act, to which all but its actions belong. */
  #outer: ActUnderWay;
  /** The act that an earlier call began, and that is still the last. */
  #earlier?: ActUnderWay;
  readonly #actions = new Map<number | undefined, ActUnderWay>();
  #steps: JsonObject[] = [];
  #given: JsonObject = {};
  /** The changes that were allowed for showing the view, such as the program that it polls. */
  readonly #routine = new Set<string>();

  /** A launched command shares the standing of the act that launched it. */
  constructor(input: unknown, standing: Standing = {}) {
    this.current = this.#outer = { input, standing };
    this.#take(commandInputOf(input));
  }

  /** Another call goes on in the view. */
  resume(input: CommandInput): void {
    this.#take(input);
    this.#earlier = this.current;
    this.#outer = { input: { arguments: this.#given.arguments, ...input }, standing: {} };
  }

  /** `stepsBefore` of the client's steps went to the commands that launched this one. */
  begin(act: Act, stepsBefore: number): ActUnderWay {
    if (act.kind !== "step") return (this.current = this.#outer);
    const { search, dropdown, values } = this.#steps[act.step - stepsBefore - 1] ?? {};
    this.#give({
      search,
      dropdown,
      values: isObject(values) ? { ...Object(this.#given.values), ...values } : undefined,
    });
    const { action, item, serial } = act;
    if (action === undefined) return (this.current = this.#outer);
    this.current = { action, item, input: this.#given, standing: {} };
    this.#actions.set(serial, this.current);
    return this.current;
  }

  actionWith(serial: number | undefined): ActUnderWay | undefined {
    return this.#actions.get(serial);
  }

  /** Nothing is routine for an action that is under way, since two scripts can have one command line. */
  isRoutine(effect: Effect, act: ActUnderWay, isBetweenCalls: boolean): boolean {
    const isShowing = act.action === undefined ? !act.standing.refusal : isBetweenCalls || act === this.#earlier;
    return isShowing && this.#routine.has(JSON.stringify(effect));
  }

  noteAllowed(effect: Effect, act: ActUnderWay): void {
    if (act.action === undefined) this.#routine.add(JSON.stringify(effect));
  }

  #take({ arguments: args, text, files, steps = [] }: CommandInput): void {
    this.#steps = steps;
    this.#give({ arguments: this.#given.arguments ?? args, text, files });
  }

  #give(parts: JsonObject): void {
    const present = Object.entries(parts).filter(([, value]) => value !== undefined);
    this.#given = { ...this.#given, ...Object.fromEntries(present) };
  }
}
