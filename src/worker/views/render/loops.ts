import { sha256 } from "../../../core/util/names";
import { addRender } from "../../activity/lineage";
import { textOf, type ViewNode } from "./tree";

const RENDERS_PER_LOOK = 30;
const MAX_RENDERS = 3000;

/** Notices a command whose every render brings on another, often with a request in between, to no effect. */
export class LoopGuard {
  /** The length of the chain that led to the last render. */
  renders = 0;
  /** How the view looked, and at what length of the chain. */
  readonly #looks = new Map<string, number>();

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
