import type { Notice } from "../../core/messages/job";
import { clip } from "../../core/util/text";

const MAX_ENTRIES = 100;
const MAX_LIVE_NOTICES = 1000;
const SHORT_LENGTH = 20_000;
/** What a command copies or pastes is often its whole answer, so the latest entries share this much more room. */
const LONG_LENGTH = 1_000_000;

/** What a run has to tell besides its result. */
export class Journal {
  /** The title of an alert that the user has declined. */
  declined?: string;
  readonly #notices = new Map<object, Notice>();
  readonly #withdrawn = new WeakSet<Notice>();
  readonly #notes = new Set<string>();
  #sent = 0;

  constructor(private readonly notify: (notice: Notice) => void) {}

  /** The latest ones, in order. */
  get notices(): Notice[] {
    const fit = fitter();
    const latestFirst = [...this.#notices.values()].filter((notice) => !this.#withdrawn.has(notice)).reverse();
    return latestFirst.map(({ kind, text }) => ({ kind, text: fit(text) })).reverse();
  }

  /** The toast or HUD that was shown last, even if it has been withdrawn. */
  get lastShown(): Notice | undefined {
    return [...this.#notices.values()].findLast(({ kind }) => kind !== "effect");
  }

  get notes(): string[] {
    return [...this.#notes].reverse().map(fitter()).reverse();
  }

  report({ kind, text }: Notice, source: object): void {
    const short = { kind, text: clip(text, SHORT_LENGTH) };
    this.#notices.delete(source);
    this.#notices.set(source, kind === "effect" ? { kind, text } : short);
    dropOldest(this.#notices);
    if (this.#sent++ < MAX_LIVE_NOTICES) this.notify(short);
  }

  /** Leaves the notice from `source` out of the result. */
  withdraw(source: object): void {
    const notice = this.#notices.get(source);
    if (notice) this.#withdrawn.add(notice);
  }

  note(text: string): void {
    dropOldest(this.#notes.add(text));
  }
}

function dropOldest<Key>(entries: Map<Key, unknown> | Set<Key>): void {
  const [oldest] = entries.keys();
  if (oldest !== undefined && entries.size > MAX_ENTRIES) entries.delete(oldest);
}

function fitter(): (text: string) => string {
  let room = LONG_LENGTH;
  return (text) => {
    const length = Math.max(room, SHORT_LENGTH);
    room -= text.length;
    return text.length > length ? `${clip(text, length)}\n(Cut short: it has ${text.length} characters.)` : text;
  };
}
