/** Whether a run has found the Cache cold, and left it warm. Many commands are right only once it is. */
export class Warmth {
  readonly #missed = new Set<string>();
  #hasWarmed = false;
  #hasChanged = false;

  /** A second start would find more in the Cache, and would repeat nothing that matters. */
  get isWorthRepeating(): boolean {
    return this.#hasWarmed && !this.#hasChanged;
  }

  missed(entry: string): void {
    this.#missed.add(entry);
  }

  filled(entry: string): void {
    this.#hasWarmed ||= this.#missed.has(entry);
  }

  /** The run has done something that must not happen twice. */
  changed(): void {
    this.#hasChanged = true;
  }
}
