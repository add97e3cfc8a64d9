import { sha256 } from "../../../core/util/names";
import { activity } from "../../activity/activity";
import { addRender } from "../../activity/lineage";
import { textOf, type ViewNode } from "./tree";

const RENDERS_PER_LOOK = 30;
const MAX_RENDERS = 3000;
const IDLE_RELOADS = 3;

/** Notices a command whose every render brings on another, often with a request in between, to no effect. */
export class LoopGuard {
  /** The length of the chain that led to the last render. */
  renders = 0;
  /** How the view looked, and at what length of the chain. */
  readonly #looks = new Map<string, number>();

  #reload?: { program: object; renders: number; outcome: string; times: number };

  /** Whether it keeps running one program, and shows the same after each. To be called after `isEndless`. */
  isReloading(root: ViewNode): boolean {
    const [program, last] = [activity.lastProgram, this.#reload];
    if (!program || program === last?.program) return false;
    const isChained = last !== undefined && this.renders > last.renders;
    const outcome = isChained ? sha256(program.line + wordsOf(root)) : "";
    const times = isChained && outcome === last.outcome ? last.times + 1 : 1;
    this.#reload = { program, renders: this.renders, outcome, times };
    return times >= IDLE_RELOADS;
  }

  /** Whatever it has shown so far may be out of date. */
  forgetReloads(): void {
    this.#reload = undefined;
  }

  /** To be called in each commit. */
  isEndless(root: ViewNode): boolean {
    this.renders = addRender();
    if (this.renders === 0 || this.renders % RENDERS_PER_LOOK !== 0) return false;
    if (this.renders === RENDERS_PER_LOOK) this.#looks.clear();
    const look = sha256(wordsOf(root));
    const isRepeat = (this.#looks.get(look) ?? Infinity) < this.renders;
    this.#looks.set(look, this.renders);
    return isRepeat || this.renders >= MAX_RENDERS;
  }
}

function wordsOf({ type, props, children }: ViewNode): string {
  const { title, subtitle, text, markdown, description, accessories, navigationTitle } = props;
  const details = [accessories].flat().flatMap((accessory) => Object.values(accessory ?? {}));
  const words = [type, title, subtitle, text, markdown, description, navigationTitle, ...details].map(textOf);
  return `${words}(${children.map(wordsOf)})`;
}
