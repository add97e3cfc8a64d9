import { stampOf } from "../../core/system/files";
import type { Run } from "./run";

const AFRESH = `Call without "handle" to open it afresh.`;

/**
 * The stored items that a live view has read. Raycast shows one view at a time, so a view reads its list once and
 * writes all of it back. Here another call may have added to that list meanwhile, and the addition would be lost.
 */
export class Readings {
  readonly #stamps = new Map<string, string>();

  constructor(private readonly run: Run) {}

  add(file: string): void {
    if (this.run.job.handle) this.#stamps.set(file, stampOf(file));
  }

  /** Runs `write` unless that would overwrite what the view has not seen. */
  overwrite(file: string, write: () => void): void {
    if (this.run.hasWaited && this.#isOutdated(file)) {
      const error = new Error(`Another call has changed this view's data, so this change was not saved. ${AFRESH}`);
      if (!this.run.isWaiting) this.run.view?.fail(error);
      throw this.run.refuse(error);
    }
    write();
    if (this.#stamps.has(file)) this.add(file);
  }

  noteIfOutdated(): void {
    if (this.run.hasWaited && [...this.#stamps.keys()].some((file) => this.#isOutdated(file)))
      this.run.note(`This view may be out of date, since another call has changed its data. ${AFRESH}`);
  }

  #isOutdated(file: string): boolean {
    return this.#stamps.has(file) && this.#stamps.get(file) !== stampOf(file);
  }
}
