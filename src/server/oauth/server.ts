import type { IncomingMessage, ServerResponse } from "node:http";
import type { Paths } from "../../core/settings/paths";
import type { Log } from "../../core/system/log";
import { hostOf, isLoopback } from "../../core/system/network";
import type { Client } from "../clients/client";
import type { Roster } from "../clients/roster";
import { bearerOf } from "../mcp/http/authenticate";
import { Refusal } from "../mcp/http/refusal";
import { Endpoints, TOO_MANY } from "./endpoints";
import { Grants } from "./grants";
import { challengeOf } from "./metadata";
import { ACCESS_PREFIX } from "./rotation";
import { Strangers } from "./strangers";

const FORWARDING_HEADER = /^(forwarded|x-forwarded-.+|x-real-ip|cf-connecting-ip|tailscale-funnel-request)$/;

/** What a public URL adds to the HTTP server. A header decides what is advertised, and never who gets in. */
export class AuthorizationServer {
  readonly strangers = new Strangers();
  readonly #url: URL;
  readonly #grants: Grants;
  readonly #endpoints: Endpoints;

  constructor(paths: Paths, origin: string, log: Log) {
    this.#url = new URL(origin);
    this.#grants = new Grants(paths, origin, log);
    this.#endpoints = new Endpoints(paths, origin, this.#grants, this.strangers);
  }

  /** Answers a request for one of OAuth's routes. False for any other. */
  async serve(url: URL, request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    return this.#isAddressed(request) && this.#endpoints.serve(url, request, response);
  }

  /** The client whose access token a request bears. None if it bears something else, such as a key. */
  clientWithToken(request: IncomingMessage, clients: Roster): Client | undefined {
    const token = bearerOf(request.headers);
    if (!token.startsWith(ACCESS_PREFIX)) return undefined;
    this.#grants.noteSeen(token);
    const paired = this.#grants.withAccessToken(token)?.client;
    const client = paired && clients.withName(paired.name);
    if (client && client.id === paired.id) return client;
    // The 401 is what makes a client refresh, so no flood may take it away.
    if (this.#grants.hasIssued(token)) this.strangers.vouchFor(request);
    throw new Refusal(401, "The access token has expired or was ended. Refresh it, or pair the client again.");
  }

  /** The refusal for an outsider who has shown no key or token, if there have been too many of those. */
  throttle(request: IncomingMessage, response: ServerResponse): Refusal | undefined {
    if (!this.mayBeFromOutside(request) || this.strangers.admits(request)) return undefined;
    response.setHeader("Retry-After", "1");
    return new Refusal(TOO_MANY.status, TOO_MANY.message);
  }

  /** Shows a refused client the way in. Only on the public host: some clients drop their key on seeing it. */
  challenge(request: IncomingMessage, response: ServerResponse): void {
    if (!this.#isAddressed(request)) return;
    response.setHeader("WWW-Authenticate", challengeOf(this.#url.origin, !!request.headers.authorization));
  }

  /** Funnel passes on whatever Host its caller sends, so any sign of a proxy counts too. */
  mayBeFromOutside(request: IncomingMessage): boolean {
    const { headers } = request;
    const isForwarded = Object.keys(headers).some((name) => FORWARDING_HEADER.test(name));
    const isPublicName = !isLoopback(this.#url.origin) && hostOf(headers.host ?? "") === this.#url.hostname;
    return isForwarded || isPublicName || this.#isAddressed(request);
  }

  /** The port counts: the same name on another port is the way that clients with keys take inside a tailnet. */
  #isAddressed({ headers }: IncomingMessage): boolean {
    const asked = `${this.#url.protocol}//${headers.host}`;
    return hostOf(asked) === this.#url.hostname && new URL(asked).port === this.#url.port;
  }
}
