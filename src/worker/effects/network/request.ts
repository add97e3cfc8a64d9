import type { Effect } from "../../../core/messages/effect";
import { isObject, type JsonObject, tryParseJson } from "../../../core/util/json";
import { gate } from "../gate";
import { operationsIn } from "./graphql";
import { isRefresh, stepOf } from "./oauth";

/** What comes before a request's body, in any version of HTTP. */
export interface Head {
  method: string;
  /** The scheme and the host. */
  origin: string;
  /** The path and the query, or for a proxy the whole URL. */
  target: string;
  header(name: string): string | undefined;
}

type Request = Extract<Effect, { kind: "request" }>;

/** A larger body is an upload. */
const MAX_BODY_BYTES = 256 * 1024;
/** A body that pauses for this long is a stream, and may be waiting for the server. */
const PAUSE_MS = 1000;

/** Protocols that read with POST. A request that has any other field in its body could do more. */
const READING_POSTS = [
  // Todoist's Sync API changes things only through `commands`.
  { path: /\/sync$/, fields: ["resource_types", "sync_token"] },
  // Google Translate takes a text in the body where it is too long for the URL.
  { path: /^\/translate_a\/single$/, fields: ["q"] },
];

/** Reads as much of a request as it takes to tell what effect it is, and then calls `onKnown`, once. */
export class RequestReader {
  readonly #chunks: Buffer[] = [];
  #bytes = 0;
  #timer?: NodeJS.Timeout;
  #isKnown = false;

  constructor(
    private readonly head: Head,
    private readonly onKnown: (effect: Effect) => void,
  ) {}

  /** Takes the next piece of the body. The first may be empty. */
  add(piece: Uint8Array | string, isLast: boolean): void {
    if (this.#isKnown) return;
    // A copy, since the client may use its buffer again.
    const chunk = Buffer.from(piece);
    const { method, header } = this.head;
    const length = Number(header("content-length") ?? NaN);
    this.#chunks.push(chunk);
    this.#bytes += chunk.length;
    if (this.#bytes > MAX_BODY_BYTES || length > MAX_BODY_BYTES) return this.giveUp();
    if (isLast || this.#bytes >= length) return this.#conclude(Buffer.concat(this.#chunks).toString());
    if (method !== "POST" || header("expect")) return this.giveUp();
    this.#timer = this.#timer?.refresh() ?? setTimeout(() => this.giveUp(), PAUSE_MS).unref();
  }

  /** Goes by the head alone. */
  giveUp(): void {
    if (!this.#isKnown) this.#conclude();
  }

  #conclude(body?: string): void {
    this.#isKnown = true;
    this.#chunks.length = 0;
    clearTimeout(this.#timer);
    this.onKnown(effectOf(this.head, body));
  }
}

function effectOf(head: Head, body: string | undefined): Effect {
  const { method, origin, target, header } = head;
  const url = URL.parse(target.startsWith("/") ? origin + target : target);
  const address = url ? `${url.protocol}//${url.host}${url.pathname}` : origin;
  // A WebSocket, or a tunnel over HTTP/2.
  if (header("upgrade") || method === "CONNECT") return { kind: "connection", address: address.replace(/^http/, "ws") };

  const { job } = gate;
  const request: Request = { kind: "request", method, address };
  if (job?.seal) request.step = stepOf(job, method, target, body ?? "");
  if (!job || !url || body === undefined || method !== "POST") return request;

  const content = parseBody(body, header("content-type"));
  const fields = isObject(content) ? content : {};
  const graphql = url.searchParams.has("query") || url.searchParams.has("operationName") ? undefined : content;
  const operations = operationsIn(graphql);
  if (operations) {
    const operation = operations.find(({ type }) => type !== "query") ?? operations[0];
    const only = operation?.type === "query" ? "query" : undefined;
    return { ...request, only, operation: operation?.name };
  }
  if (isRefresh(job, { ...Object.fromEntries(url.searchParams), ...fields }, `${target}\n${body}`))
    return { ...request, only: "refresh" };
  return isReadingPost(url, fields) ? { ...request, only: "query" } : request;
}

function parseBody(body: string, type = ""): unknown {
  if (/^application\/graphql\s*(;|$)/i.test(type)) return { query: body };
  if (/^\s*[[{]/.test(body)) return tryParseJson(body);
  const form = [...new URLSearchParams(/^multipart/i.test(type) ? "" : body)];
  const fields = Object.fromEntries(form);
  // Servers differ on which of two fields with one name counts.
  return Object.keys(fields).length === form.length ? fields : undefined;
}

function isReadingPost({ pathname, searchParams }: URL, body: JsonObject): boolean {
  const given = Object.keys(body).sort().join();
  return READING_POSTS.some(
    ({ path, fields }) => path.test(pathname) && given === fields.join() && !searchParams.has("commands"),
  );
}
