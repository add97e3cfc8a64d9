import { tryParseJson } from "../util/json";

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = Buffer.from('"\\,:{}[]');
/** Wanted paths are no longer than this, and their keys neither. */
const MAX_DEPTH = 2;
const MAX_KEY_BYTES = 200;

/** Some of the JSON text of the value at `path`. */
export interface Piece {
  path: string;
  bytes: Buffer;
}

/**
 * Picks the values at a few paths, such as "settings.commands", out of a JSON object that comes in chunks. It keeps
 * nothing else. A streaming parser would build every string on the way, and one of them can be the whole export.
 */
export class Skimmer {
  #depth = 0;
  /** Per level, the key of the member that is being read. */
  readonly #keys: unknown[] = [];
  #lastString = "";
  #isInString = false;
  #isEscaped = false;
  #wanted?: { path: string; depth: number };

  constructor(private readonly paths: string[]) {}

  /** Every bracket that was opened has been closed. */
  get isWhole(): boolean {
    return this.#depth === 0 && !this.#isInString;
  }

  read(chunk: Buffer): Piece[] {
    const pieces: Piece[] = [];
    let start = 0;
    for (let at = this.#isInString ? this.#passString(chunk, 0) : 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === QUOTE) {
        this.#lastString = "";
        at = this.#passString(chunk, at + 1) - 1;
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        if (++this.#depth <= MAX_DEPTH) this.#keys[this.#depth - 1] = undefined;
      } else if (byte === COMMA || byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        if (this.#wanted?.depth === this.#depth) {
          pieces.push({ path: this.#wanted.path, bytes: chunk.subarray(start, at) });
          this.#wanted = undefined;
        }
        if (byte !== COMMA) this.#depth--;
      } else if (byte === COLON && this.#depth <= MAX_DEPTH && !this.#wanted) {
        this.#keys[this.#depth - 1] = tryParseJson(`"${this.#lastString}`);
        const path = this.#keys.slice(0, this.#depth).join(".");
        if (this.paths.includes(path)) this.#wanted = { path, depth: this.#depth };
        start = at + 1;
      }
    }
    return this.#wanted ? [...pieces, { path: this.#wanted.path, bytes: chunk.subarray(start) }] : pieces;
  }

  /** Gives the index after the closing quote, or the chunk's length if the string goes on. */
  #passString(chunk: Buffer, start: number): number {
    const first = start + Number(this.#isEscaped);
    const isEscaped = (index: number): boolean => {
      let from = index;
      while (from > first && chunk[from - 1] === BACKSLASH) from--;
      return (index - from) % 2 === 1;
    };
    let quote = chunk.indexOf('"', first);
    while (quote >= 0 && isEscaped(quote)) quote = chunk.indexOf('"', quote + 1);

    this.#isInString = quote < 0;
    this.#isEscaped = quote < 0 && (first > chunk.length || isEscaped(chunk.length));
    const end = quote < 0 ? chunk.length : quote + 1;
    if (this.#depth <= MAX_DEPTH && this.#lastString.length < MAX_KEY_BYTES)
      this.#lastString += chunk.toString("latin1", start, Math.min(end, start + MAX_KEY_BYTES));
    return end;
  }
}
