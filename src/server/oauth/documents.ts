import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { get, type RequestOptions } from "node:https";
import { isIP } from "node:net";
import { HOSTED_LIMITS } from "../../core/hosted/limits";
import { isPublicAddress, resolveHost } from "../../core/hosted/public-address";
import { codeOf } from "../../core/util/errors";
import { isObject, tryParseJson } from "../../core/util/json";
import { unlessAborted } from "../../core/util/promises";
import { type Application, parseApplication } from "./applications";

export interface Network {
  resolve(host: string): Promise<string[]>;
  get(options: RequestOptions): Promise<IncomingMessage>;
}

const INTERNET: Network = {
  resolve: resolveHost,
  get: async (options) =>
    (
      await once(
        get(options).on("error", () => {}),
        "response",
      )
    )[0],
};

/** A look-up cannot be cancelled, and holds one of the four threads that reading files needs too. */
const MAX_LOOKUPS = 2;
/** Asking for such a name would search the local network. */
const LOCAL_NAME = /^[^.]+\.?$|\.(local|localhost|internal|home\.arpa)\.?$/;

/** Fetches client metadata documents. A stranger chooses the URL, so it must not lead into the user's network. */
export class Documents {
  #lookups = 0;

  constructor(
    private readonly network = INTERNET,
    private readonly timeoutMs = HOSTED_LIMITS.transferMs,
  ) {}

  async fetch(id: string): Promise<Application> {
    const url = parseId(id);
    const signal = AbortSignal.timeout(this.timeoutMs);
    const document = await unlessAborted(signal, this.#download(url, signal)).catch((error) => {
      if (signal.aborted) throw new Error("It took too long to arrive.");
      throw codeOf(error) ? new Error(`Its host could not be reached (${codeOf(error)}).`) : error;
    });
    if (!isObject(document) || document.client_id !== id)
      throw new Error("It must be JSON, with its own URL as client_id.");
    return parseApplication(document);
  }

  async #download(url: URL, signal: AbortSignal): Promise<unknown> {
    const host = url.hostname.replace(/^\[|\]$/g, "");
    const address = await this.#publicAddress(host);
    // Connecting to the address that was checked leaves no second look-up that could answer differently.
    const response = await this.network.get({
      host: address,
      servername: isIP(host) ? undefined : host,
      port: url.port || 443,
      path: url.pathname + url.search,
      headers: { Host: url.host, Accept: "application/json" },
      agent: false,
      signal,
    });
    try {
      if (response.statusCode !== 200) throw new Error(`Its host answered ${response.statusCode}, and not 200.`);
      let body = Buffer.alloc(0);
      for await (const chunk of response) {
        body = Buffer.concat([body, chunk]);
        if (body.length > HOSTED_LIMITS.bodyBytes) throw new Error("It is too large.");
      }
      return tryParseJson(body.toString());
    } finally {
      response.destroy();
    }
  }

  async #publicAddress(host: string): Promise<string> {
    const addresses = isIP(host) ? [host] : LOCAL_NAME.test(host) ? [] : await this.#resolve(host);
    const address = addresses.find((one) => isIP(one) === 4) ?? addresses[0];
    if (address && addresses.every(isPublicAddress)) return address;
    throw new Error("Its host is not on the public internet.");
  }

  async #resolve(host: string): Promise<string[]> {
    if (this.#lookups >= MAX_LOOKUPS) throw new Error("Others are being fetched. Try again in a moment.");
    this.#lookups++;
    // A name that is missing gets the answer of a private one, so that nobody learns which names the network has.
    return this.network
      .resolve(host)
      .catch(() => [])
      .finally(() => this.#lookups--);
  }
}

function parseId(id: string): URL {
  const url = URL.canParse(id) ? new URL(id) : undefined;
  if (url?.protocol === "https:" && url.pathname !== "/" && id === url.origin + url.pathname + url.search) return url;
  throw new Error("Its URL must use HTTPS and have a path, with no password, fragment or dot segment.");
}
