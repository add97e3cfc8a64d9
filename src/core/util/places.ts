import { unlessAborted } from "./promises";

/** Lets only so many go ahead at once, in the order in which they came. */
export class Places {
  /** Those who have a place come first. */
  readonly #line: (() => void)[] = [];

  constructor(private readonly size: number) {}

  get waiting(): number {
    return Math.max(0, this.#line.length - this.size);
  }

  /** Waits for a place, and gives the way to leave it. */
  async take(signal?: AbortSignal): Promise<() => void> {
    let admit = (): void => {};
    const admitted = new Promise<void>((resolve) => (admit = resolve));
    const leave = (): void => {
      const index = this.#line.indexOf(admit);
      if (index >= 0) this.#line.splice(index, 1);
      this.#line[this.size - 1]?.();
    };
    if (this.#line.push(admit) <= this.size) admit();
    try {
      await (signal ? unlessAborted(signal, admitted) : admitted);
      return leave;
    } catch (error) {
      leave();
      throw error;
    }
  }
}
