import { errorMonitor } from "node:events";
import type http2 from "node:http2";
import type { ClientHttp2Session, ClientHttp2Stream } from "node:http2";
import type { Effect } from "../../../core/messages/effect";
import { intercept, type Proceed } from "../../intercept";
import { gate } from "../gate";
import type { HeldChange } from "../held-change";
import { reportBreak, reportStatus } from "./failures";
import { RequestReader } from "./request";

/** HTTP/2 does not pass through a socket's stream. */
export function watchHttp2(module: typeof http2): void {
  intercept(module, ["connect"], (args, proceed) => {
    const session: ClientHttp2Session = Object(proceed(args));
    intercept(session, ["request"], (given, request) => {
      if (!gate.job) return request(given);
      const { stream, send } = gate.mayHold
        ? requestLater(session, given, request)
        : { stream: Object(request(given)) };
      follow(stream, send);
      return stream;
    });
    return session;
  });
}

function follow(stream: ClientHttp2Stream, send?: () => void): void {
  const headers = new Map(Object.entries(stream.sentHeaders).map(([name, value]) => [name.toLowerCase(), value]));
  const header = (name: string): string | undefined => headers.get(name)?.toString();
  const origin = `${header(":scheme") ?? "https"}://${header(":authority") ?? header("host")}`;
  const head = { method: header(":method") ?? "GET", origin, target: header(":path") ?? "/", header };
  let unanswered: Effect | undefined;
  let held: HeldChange | undefined;

  const reader = new RequestReader(head, (effect) => {
    if (send && stream.destroyed) return;
    held = gate.pass(effect, (obstacle) => {
      if (obstacle) return void stream.destroy(stream.closed ? undefined : obstacle);
      unanswered = effect;
      send?.();
    });
  });
  const read = (isLast: boolean) => (args: unknown[], proceed: Proceed) => {
    const [chunk] = args;
    const result = proceed(args);
    reader.add(typeof chunk === "string" || chunk instanceof Uint8Array ? chunk : "", isLast);
    return result;
  };
  const onEnd = (error?: unknown): void => {
    reader.giveUp();
    held?.drop(new Error("The stream was closed."));
    if (unanswered) reportBreak(unanswered, error);
    unanswered = undefined;
  };

  intercept(stream, ["write"], read(false));
  intercept(stream, ["end"], read(true));
  // A stream that has not been sent does not close by itself.
  intercept(stream, ["close"], (args, proceed) => void (proceed(args), send && onEnd()));
  stream.on(errorMonitor, onEnd).on("close", onEnd);
  stream.prependListener("response", (response) => {
    if (unanswered) reportStatus(unanswered, Number(response[":status"]));
    unanswered = undefined;
  });
  reader.add("", stream.writableEnded);
}

/**
 * Node has no public way to make a stream and not send it yet. It does so while a session is connecting, so the session
 * is made to look that way. The tests of held requests fail if this changes.
 */
function requestLater(
  session: ClientHttp2Session,
  args: unknown[],
  request: Proceed,
): { stream: ClientHttp2Stream; send(): void } {
  const key = Object.getOwnPropertySymbols(session).find(({ description }) => description === "kPendingRequestCalls");
  if (!key) throw new Error(`RayBridge cannot hold an HTTP/2 request on Node ${process.version}, so none was sent.`);
  const pending: unknown = Reflect.get(session, key);
  const calls: (() => void)[] = [];
  const run = (): void => calls.forEach((call) => call());
  Reflect.set(session, key, calls);
  Object.defineProperty(session, "connecting", { value: true, configurable: true });
  try {
    return { stream: Object(request(args)), send: () => (session.connecting ? session.once("connect", run) : run()) };
  } finally {
    Reflect.deleteProperty(session, "connecting");
    Reflect.set(session, key, pending);
  }
}
