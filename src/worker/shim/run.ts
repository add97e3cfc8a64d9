import type { Navigation } from "@raycast/api";
import type { Rpc } from "../../core/messages/rpc";
import { type CommandInput, commandInputOf } from "../../core/messages/command";
import type { Host, Image, Job, Notice } from "../../core/messages/job";
import type { Picture } from "../../core/messages/picture";
import type { JsonObject } from "../../core/util/json";
import { Secrets } from "../../core/util/secrets";
import { Journal } from "./journal";
import { Warmth } from "./warmth";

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

/** A view or menu-bar command that has been rendered. */
export interface OpenView {
  /** Further steps could be taken in it. */
  readonly canGoOn: boolean;
  /** Its call is over, and others may run. */
  wait(): void;
  /** Takes the steps in the run's input, and gives a picture of where they led. */
  goOn(): Promise<Picture>;
  /** Fails the step under way. */
  fail(error: unknown): void;
  close(): void;
}

/** The state behind one run's `@raycast/api`. A view's run can span several calls, and nothing outlives it. */
export class Run {
  /** Set while a view is on show. */
  screens?: Screens;
  view?: OpenView;
  /** "opening" is the first call. A view is "waiting" between calls, and "resumed" in each later one. */
  state: "opening" | "returned" | "waiting" | "resumed" = "opening";
  /** It has launched a view, which takes its place. */
  isReplaced = false;
  /** The present call's input, with the `text`, `copy` and `files` of earlier ones. A tool has none. */
  input: CommandInput;
  /** Stands in for the Mac's clipboard once the client has given `text`. */
  clipboard?: string;
  /** The present call's steps that went to the commands which launched this one. */
  stepsBefore: number;
  stepsBegun = 0;
  /** In all of its calls. */
  actionsBegun = 0;
  /** What goes with the result as image content. */
  images: Image[] = [];
  journal = this.#newJournal();
  readonly warmth = new Warmth();
  /** What the bridge will redact, as far as it is known here. */
  readonly secrets = new Secrets();
  readonly #concealed = new Set<string>();
  #failure?: Error;
  readonly #effects = new Set<Promise<unknown>>();

  constructor(
    readonly job: Job,
    readonly link: Link,
  ) {
    this.input = job.entry.mode === "tool" ? {} : commandInputOf(job.input);
    this.clipboard = this.input.text;
    this.stepsBefore = job.launch?.stepsBefore ?? 0;
    this.secrets.add(...passwordsOf(job, this.input));
  }

  get isWaiting(): boolean {
    return this.state === "waiting";
  }

  get hasWaited(): boolean {
    return this.isWaiting || this.state === "resumed";
  }

  get hasReturned(): boolean {
    return this.state === "returned";
  }

  /** The number of the step under way, within the client's call. */
  get step(): number {
    return this.stepsBefore + this.stepsBegun;
  }

  get canWait(): boolean {
    return this.job.handle !== undefined && this.view?.canGoOn === true;
  }

  get isWorking(): boolean {
    return this.#effects.size > 0;
  }

  /** What happens from now on is told with the next call's result. */
  wait(): void {
    this.state = "waiting";
    this.view?.wait();
    this.images = [];
    this.journal = this.#newJournal();
  }

  resume(input: CommandInput): void {
    this.state = "resumed";
    this.input = {
      ...input,
      text: input.text ?? this.input.text,
      copy: input.copy ?? this.input.copy,
      files: input.files ?? this.input.files,
    };
    this.clipboard = input.text ?? this.clipboard;
    this.stepsBefore = this.stepsBegun = 0;
  }

  /** The opening is repeated, so what it has told no longer counts. */
  forgetOpening(): void {
    this.journal = this.#newJournal();
  }

  closeView(): void {
    const { view } = this;
    this.view = this.screens = undefined;
    view?.close();
  }

  /** Tells the client. A later notice from the same `source`, such as a toast that changes, replaces this one. */
  report(kind: Notice["kind"], text: string, source: object = {}): void {
    this.journal.report({ kind, text }, source);
  }

  /** Adds a sentence to the result, once, whatever the extension does next. */
  note(text: string): void {
    this.journal.note(text);
  }

  /** Gives `error` back to be thrown. The result tells of it even if the extension catches it. */
  refuse(error: Error): Error {
    this.note(error.message);
    return error;
  }

  /** Gives `error` back to be thrown. The step or call under way fails with it, even if the extension catches it. */
  fail(error: Error): Error {
    if (this.isWaiting) return this.refuse(error);
    if (this.view) this.view.fail(error);
    else this.#failure ??= error;
    return this.refuse(error);
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure;
  }

  /** Keeps a text out of all that the bridge passes on. */
  conceal(secret: string): void {
    if (this.#concealed.has(secret)) return;
    this.#concealed.add(secret);
    this.secrets.add(secret);
    this.link.conceal(secret);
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

  #newJournal(): Journal {
    return new Journal((notice) => void (this.isWaiting || this.link.notify(notice)));
  }
}

function passwordsOf({ preferences, entry }: Job, input: CommandInput): unknown[] {
  const among = (declared: { name: string; type: string }[], values: JsonObject = {}): unknown[] =>
    declared.filter(({ type }) => type === "password").map(({ name }) => values[name]);
  return [...among(preferences.declared, preferences.values), ...among(entry.arguments ?? [], input.arguments)];
}
