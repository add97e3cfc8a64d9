import { readIfPresent } from "../../core/system/files";

/**
 * The stored items as a run last saw them. Extensions read a list and write all of it back, so a write that rests on
 * an older reading would undo what another call has added since.
 */
export class SeenItems {
  #hasSeenAll = false;
  /** By file. An absent item has no text. */
  readonly #texts = new Map<string, string>();

  get isAnyOutdated(): boolean {
    return [...this.#texts].some(([file, text]) => textIn(file) !== text);
  }

  /** Nothing if the run has not looked. */
  get(file: string): string | undefined {
    return this.#texts.get(file) ?? (this.#hasSeenAll ? "" : undefined);
  }

  set(file: string, text: string): void {
    this.#texts.set(file, text);
  }

  /** Before a listing: an item that it does not have is seen to be absent. */
  setAllAbsent(): void {
    this.#hasSeenAll = true;
    this.#texts.clear();
  }

  /** For a fresh start of the command. */
  forget(): void {
    this.#hasSeenAll = false;
    this.#texts.clear();
  }

  /** For a command that the run launches and waits for: its changes are as good as the run's own. */
  async adoptChangesOf<T>(launch: () => Promise<T>): Promise<T> {
    const current = [...this.#texts].filter(([file, text]) => textIn(file) === text);
    try {
      return await launch();
    } finally {
      for (const [file] of current) this.set(file, textIn(file));
    }
  }
}

export function textIn(file: string): string {
  return readIfPresent(file)?.toString() ?? "";
}
