import type { Head } from "./request";

/** What the bytes that a client writes turn out to be. */
export interface Listener {
  onHead(head: Omit<Head, "origin">): void;
  onBody(chunk: Buffer, isLast: boolean): void;
  /** They are not HTTP. */
  onOther(): void;
}

const REQUEST_LINE = /^([A-Z-]+) (\S+) HTTP\/1\.[01]\r\n/;
const MAX_HEAD_BYTES = 128 * 1024;
const NOTHING: Buffer = Buffer.alloc(0);

/** Splits what is written to a socket into HTTP/1 requests. It copies no body. */
export class Framing {
  #state: "head" | "body" | "chunk size" | "chunk" | "trailer" | "other" = "head";
  /** The start of a head or of a line. */
  #partial = NOTHING;
  #remaining = 0;

  constructor(private readonly listener: Listener) {}

  get isWithinHead(): boolean {
    return this.#state === "head" && this.#partial.length > 0;
  }

  add(bytes: Buffer): void {
    let rest: Buffer = this.#partial.length > 0 ? Buffer.concat([this.#partial, bytes]) : bytes;
    this.#partial = NOTHING;
    while (rest.length > 0) {
      const used = this.#read(rest);
      if (used === undefined) return void (this.#partial = Buffer.from(rest));
      rest = rest.subarray(used);
    }
  }

  /** Gives how many bytes it has used, or nothing if it needs more. */
  #read(bytes: Buffer): number | undefined {
    if (this.#state === "head") return this.#readHead(bytes);
    if (this.#state === "body" || this.#state === "chunk") return this.#readBody(bytes);
    if (this.#state !== "other") return this.#readLine(bytes);
    this.listener.onOther();
    return bytes.length;
  }

  #readHead(bytes: Buffer): number | undefined {
    const end = bytes.indexOf("\r\n\r\n");
    const text = bytes.toString("latin1", 0, end < 0 ? MAX_HEAD_BYTES : end + 2);
    const [, method, target] = REQUEST_LINE.exec(text) ?? [];
    if (!method || !target || (end < 0 && bytes.length > MAX_HEAD_BYTES)) return this.#giveUp();
    if (end < 0) return undefined;

    const header = (name: string): string | undefined => new RegExp(`\\n${name}: *(.*)`, "i").exec(text)?.[1];
    this.#remaining = Number(header("content-length")) || 0;
    if (header("upgrade")) this.#state = "other";
    else if (header("transfer-encoding")) this.#state = "chunk size";
    else if (this.#remaining > 0) this.#state = "body";
    this.listener.onHead({ method, target, header });
    this.listener.onBody(NOTHING, this.#state === "head" || this.#state === "other");
    return end + 4;
  }

  #readBody(bytes: Buffer): number {
    const piece = bytes.subarray(0, this.#remaining);
    this.#remaining -= piece.length;
    if (this.#remaining === 0) this.#state = this.#state === "body" ? "head" : "chunk size";
    this.listener.onBody(piece, this.#state === "head");
    return piece.length;
  }

  #readLine(bytes: Buffer): number | undefined {
    const end = bytes.indexOf("\r\n");
    if (end < 0) return bytes.length > MAX_HEAD_BYTES ? this.#giveUp() : undefined;
    if (this.#state === "trailer" && end === 0) {
      this.#state = "head";
      this.listener.onBody(NOTHING, true);
    } else if (this.#state === "chunk size" && end > 0) {
      this.#remaining = parseInt(bytes.toString("latin1", 0, end), 16);
      if (!(this.#remaining >= 0)) return this.#giveUp();
      this.#state = this.#remaining > 0 ? "chunk" : "trailer";
    }
    return end + 2;
  }

  #giveUp(): number {
    this.#state = "other";
    return 0;
  }
}
