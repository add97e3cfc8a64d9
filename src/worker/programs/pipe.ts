import { Duplex } from "node:stream";
import type { Wiring } from "../../core/messages/program";
import { type Line, systemError } from "./line";

type Done = (error?: Error | null) => void;

/** The system takes about this much at once, whether the program reads it or not. */
export const PIPE_BYTES = 64 * 1024;

/** A program's stdin, stdout, stderr or further pipe. */
export class Pipe extends Duplex {
  /** The sizes of the writes that the program has yet to take. */
  readonly #untaken: number[] = [];
  /** Set while those are more than the system would take. */
  #written?: Done;
  #isFirstTurn = true;
  #hasWrittenLater = false;
  readonly #line: Line;
  readonly #fd: number;

  constructor(line: Line, fd: number) {
    const options = { allowHalfOpen: false, readable: fd > 0 };
    super(options);
    this.#line = line;
    this.#fd = fd;
    this.ref();
  }

  /** For another program to write to. */
  share(): Wiring {
    const { pid } = this.#line;
    return pid ? { pid, fd: this.#fd } : "ignore";
  }

  endFirstTurn(): void {
    this.#isFirstTurn = false;
  }

  receive(chunk: Uint8Array): void {
    this.push(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
  }

  /** The program's side has closed. */
  finishReading(): void {
    this.#line.hold(this, false);
    this.push(null);
    this.read(0);
  }

  /** The program has taken one write. */
  finishWriting(): void {
    this.#untaken.shift();
    if (!this.#isFull) this.#release();
  }

  /** Under Node, what fits and is written right after the start is there before the program can have closed its side. */
  break(): void {
    if (this.#written || this.#hasWrittenLater) this.#release(systemError("EPIPE", "write"));
  }

  /** The program is gone. */
  abandon(): void {
    if (this.#written && this.#line.pid) this.break();
    this.destroy();
  }

  ref(): this {
    this.#line.hold(this, this.readable);
    return this;
  }

  unref(): this {
    this.#line.hold(this, false);
    return this;
  }

  override _read(): void {
    this.#line.send({ type: "more", fd: this.#fd });
  }

  override _writev(chunks: { chunk: Buffer }[], done: Done): void {
    const chunk = Buffer.concat(chunks.map((one) => one.chunk));
    this.#untaken.push(chunk.length);
    this.#hasWrittenLater ||= !this.#isFirstTurn;
    if (this.#fd === 0) this.#line.noteInput(chunk);
    this.#line.send({ type: "data", fd: this.#fd, chunk });
    if (!this.#isFull) return done();
    this.#written = done;
    this.#line.hold(done, true);
  }

  override _final(done: Done): void {
    this.#line.send({ type: "end", fd: this.#fd });
    done();
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#line.send({ type: "close", fd: this.#fd });
    this.unref();
    this.#release();
    done(error);
  }

  get #isFull(): boolean {
    return this.#untaken.reduce((sum, size) => sum + size, 0) > PIPE_BYTES;
  }

  #release(error?: Error): void {
    const done = this.#written;
    this.#written = undefined;
    if (done) this.#line.hold(done, false);
    done?.(error);
    if (error) this.destroy(error);
  }
}
