import { changedNamesOf } from "./by-record";
import type { Pair } from "./sides";
import { hasPlaceAsKey, type Print } from "./sighting";

/** How the client knows a row. Without namesakes or a telling key, only its record shows that it was replaced. */
export class Memory {
  #isLone = false;
  /** How it was when the client asked for other rows. What has come since is an answer to that. */
  #released?: Print;
  /** The fields that had changed when a step last meant it. */
  #changed: string[] = [];
  /** Those that the client has since looked again for. If they go on changing, they tick. */
  #restless: string[] = [];

  constructor(public known: Print) {}

  show(print: Print, isLone: boolean): void {
    this.known = print;
    this.#isLone = isLone;
    this.#released = undefined;
    this.#restless = [...new Set([...this.#restless, ...this.#changed])];
  }

  release(print: Print): void {
    this.#released ??= print;
  }

  /** An action runs on it. A field that stood still until then does not tick. */
  touch(): void {
    this.#restless = this.#changed;
  }

  /** Whether it is still the row that the client knows. `controls` tell what has become of some other rows. */
  confirm(print: Print, controls: Pair[]): boolean {
    const [old, now] = [this.known, this.#released ?? print];
    const isKeyed = old.key !== undefined && old.key === now.key && !hasPlaceAsKey(old);
    this.#changed = this.#isLone && !isKeyed ? changedNamesOf([old, now], controls) : [];
    if (this.#changed.some((path) => !this.#restless.includes(path))) return false;
    if (this.#released) this.show(print, this.#isLone);
    return true;
  }
}
