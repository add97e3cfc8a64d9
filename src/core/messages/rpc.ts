import { messageOf } from "../util/errors";

export type RpcMessage =
  | { type: "request"; id: number; method: string; args: unknown[] }
  | { type: "reply"; id: number; value?: unknown; error?: string };

export type Methods<T> = Record<keyof T, (...args: never[]) => unknown>;

/** Calls the methods of a `Remote` at the other end of a channel, and answers the other end's calls. */
export class Rpc<Remote extends Methods<Remote>> {
  readonly #waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  #nextId = 0;

  constructor(private readonly send: (message: RpcMessage) => void) {}

  get isWaiting(): boolean {
    return this.#waiting.size > 0;
  }

  call<Name extends keyof Remote & string>(
    method: Name,
    ...args: Parameters<Remote[Name]>
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      this.send({ type: "request", id, method, args });
      this.#waiting.set(id, { resolve, reject });
    });
  }

  /** Settles the call that a reply belongs to, or answers a request with one of `local`'s own methods. */
  async receive(message: RpcMessage, local: object = {}): Promise<void> {
    const { id } = message;
    if (message.type === "reply") {
      const waiting = this.#waiting.get(id);
      this.#waiting.delete(id);
      return message.error === undefined ? waiting?.resolve(message.value) : waiting?.reject(new Error(message.error));
    }
    try {
      if (!Object.hasOwn(local, message.method)) throw new Error(`There is no "${message.method}" here.`);
      this.send({ type: "reply", id, value: await Reflect.get(local, message.method)(...message.args) });
    } catch (error) {
      this.send({ type: "reply", id, error: messageOf(error) });
    }
  }

  rejectAll(error: Error): void {
    this.#waiting.forEach(({ reject }) => reject(error));
    this.#waiting.clear();
  }
}
