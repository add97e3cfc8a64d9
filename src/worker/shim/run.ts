import type { Navigation } from "@raycast/api";
import type { Rpc } from "../../core/messages/rpc";
import { clip } from "../../core/util/text";
import type { Host, Image, Job, Notice } from "../../core/messages/job";

/** The worker's line to the bridge. */
export interface Link {
  request: Rpc<Host>["call"];
  notify(notice: Notice): void;
  /** Keeps a value out of the errors and notices that the bridge passes on. */
  conceal(secret: string): void;
}

export interface Screens extends Navigation {
  /** The command has closed the window, or gone back to Raycast's own search, since the last input. */
  hasLeft: boolean;
  /** The toast on show, whose actions a step can run. */
  toast?: object;
  popToRoot(): void;
  clearSearchBar(): void;
}

const MAX_NOTICES = 100;
const MAX_LIVE_NOTICES = 1000;
const MAX_NOTICE_LENGTH = 20_000;

/** The state behind one run's `@raycast/api`. Nothing in it outlives the run. */
export class Run {
  /** Set while a view is on show. */
  screens?: Screens;
  /** What goes with the result as image content. */
  images: Image[] = [];
  readonly #notices = new Map<object, Notice>();
  readonly #notes = new Set<string>();
  readonly #effects = new Set<Promise<unknown>>();
  #sent = 0;

  constructor(
    readonly job: Job,
    readonly link: Link,
  ) {}

  /** The latest ones, in order. */
  get notices(): Notice[] {
    return [...this.#notices.values()];
  }

  get notes(): string[] {
    return [...this.#notes];
  }

  get isWorking(): boolean {
    return this.#effects.size > 0;
  }

  /** Tells the client. A later notice from the same `source`, such as a toast that changes, replaces this one. */
  report(kind: Notice["kind"], text: string, source: object = {}): void {
    const notice = { kind, text: clip(text, MAX_NOTICE_LENGTH) };
    this.#notices.delete(source);
    this.#notices.set(source, notice);
    const [oldest] = this.#notices.keys();
    if (oldest && this.#notices.size > MAX_NOTICES) this.#notices.delete(oldest);
    if (this.#sent++ < MAX_LIVE_NOTICES) this.link.notify(notice);
  }

  /** Adds a sentence to the result, once, whatever the extension does next. */
  note(text: string): void {
    this.#notes.add(text);
  }

  /** Gives `error` back to be thrown. The result tells of it even if the extension catches it. */
  refuse(error: Error): Error {
    this.note(error.message);
    return error;
  }

  /** Starts an effect that the result waits for, so that its failure shows even if the extension does not await it. */
  async perform<T>(effect: () => Promise<T>): Promise<T> {
    const promise = effect();
    this.#effects.add(promise);
    try {
      return await promise;
    } finally {
      this.#effects.delete(promise);
    }
  }

  readonly request: Link["request"] = (method, ...args) => this.perform(() => this.link.request(method, ...args));

  async finishEffects(): Promise<void> {
    while (this.isWorking) await Promise.allSettled(this.#effects);
  }
}
