import { Duplex } from "node:stream";
import type { Line } from "./line";

type Done = (error?: Error | null) => void;

/** A program's stdin, stdout, stderr or further pipe. */
export class Pipe extends Duplex {
  #written?: Done;
  readonly #line: Line;
  readonly #fd: number;

  constructor(line: Line, fd: number) {
    const options = { allowHalfOpen: false, readable: fd > 0 };
    super(options);
    this.#line = line;
    this.#fd = fd;
    this.ref();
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

  /** The program has taken what was written. */
  finishWriting(): void {
    const done = this.#written;
    this.#written = undefined;
    if (!done) return;
    this.#line.hold(done, false);
    done();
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
    this.#written = done;
    this.#line.hold(done, true);
    this.#line.send({ type: "data", fd: this.#fd, chunk: Buffer.concat(chunks.map(({ chunk }) => chunk)) });
  }

  override _final(done: Done): void {
    this.#line.send({ type: "end", fd: this.#fd });
    done();
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#line.send({ type: "close", fd: this.#fd });
    this.unref();
    this.finishWriting();
    done(error);
  }
}
