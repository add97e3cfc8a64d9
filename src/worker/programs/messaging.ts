import type { ChildProcess, Serializable } from "node:child_process";
import { deserialize, serialize } from "node:v8";
import { isObject } from "../../core/util/json";
import type { Line } from "./line";

/** What a `ChildProcess` with an IPC channel has. */
export function messaging(child: ChildProcess, line: Line): object {
  const ref = (): void => line.hold(channel, child.connected);
  const unref = (): void => line.hold(channel, false);
  // execa counts its own listeners through the last two. The running program holds the line anyway.
  const channel = { ref, unref, refCounted() {}, unrefCounted() {} };
  return {
    connected: true,
    channel,
    send(message: Serializable, ...rest: unknown[]): boolean {
      if (isObject(rest[0])) throw new Error("RayBridge cannot pass a socket or a server to a program.");
      const error = child.connected ? null : new Error("Channel closed");
      const copy = line.launch.options.serialization === "advanced" ? message : JSON.parse(JSON.stringify(message));
      if (!error) line.send({ type: "message", serialized: serialize(copy) });
      const done = rest.find((one) => typeof one === "function");
      if (done) process.nextTick(done, error);
      else if (error) process.nextTick(() => child.emit("error", error));
      return !error;
    },
    disconnect(): void {
      Object.assign(child, { connected: false });
      line.send({ type: "disconnect" });
    },
  };
}

export function emitMessage(child: ChildProcess, serialized: Uint8Array): void {
  child.emit("message", deserialize(serialized));
}
