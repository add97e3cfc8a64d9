import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";

/** A public URL that needs no tunnel: `HostedClient` sends its name as the Host, and never looks it up. */
export const PUBLIC_URL = "https://bridge.example.test";

export const CLAUDE = {
  client_id: "https://claude.ai/oauth/mcp-oauth-client-metadata",
  redirect_uri: "https://claude.ai/api/mcp/auth_callback",
};

export async function pairingCode(home, flags = []) {
  const { failed, stdout, stderr } = await home.cli(["pair", "--json", ...flags]);
  if (failed) throw new Error(stderr);
  return JSON.parse(stdout).code;
}

/** Plays a hosted client, its user's browser and the tunnel, for a server at `url` whose public URL is `origin`. */
export class HostedClient {
  verifier = randomBytes(32).toString("base64url");
  tokens;

  constructor(url, identity = CLAUDE, origin = PUBLIC_URL) {
    this.origin = origin;
    this.url = url;
    this.identity = identity;
  }

  /** Posts `form` or `json` if there is one. Follows no redirect. */
  async send(path, { form, json, headers, method = form || json ? "POST" : "GET" } = {}) {
    const type = form ? "application/x-www-form-urlencoded" : "application/json";
    const outgoing = request(new URL(path, this.url), {
      method,
      headers: { host: new URL(this.origin).host, "content-type": type, ...headers },
    });
    const [response] = await once(outgoing.end(form ? encode(form) : JSON.stringify(json)), "response");
    const content = await text(response);
    const { location, "content-type": answerType } = response.headers;
    return {
      status: response.statusCode,
      headers: response.headers,
      body: answerType === "application/json" ? JSON.parse(content) : content,
      answer: location && Object.fromEntries(new URL(location).searchParams),
    };
  }

  pageUrl(changes) {
    return `${this.origin}/authorize?${encode(this.#request(changes))}`;
  }

  openPage(changes) {
    return this.send(this.pageUrl(changes).slice(this.origin.length));
  }

  consent(code, changes) {
    return this.send("/authorize", { form: { ...this.#request(changes), code }, headers: { origin: this.origin } });
  }

  exchange(code, changes) {
    const { identity, verifier } = this;
    return this.#token({ ...identity, grant_type: "authorization_code", code, code_verifier: verifier, ...changes });
  }

  refresh(refresh_token = this.tokens.refresh_token, changes) {
    return this.#token({ client_id: this.identity.client_id, grant_type: "refresh_token", refresh_token, ...changes });
  }

  /** The whole way in, from `raybridge pair` to `tokens`. */
  async pair(home, flags) {
    const { answer } = await this.consent(await pairingCode(home, flags));
    const { status, body } = await this.exchange(answer?.code);
    if (status !== 200) throw new Error(`Pairing failed: ${body.error_description}`);
    return this;
  }

  /** For `home.http(url, { headers })`. */
  get headers() {
    return { Authorization: `Bearer ${this.tokens.access_token}` };
  }

  #request(changes) {
    return {
      ...this.identity,
      response_type: "code",
      code_challenge: createHash("sha256").update(this.verifier).digest("base64url"),
      code_challenge_method: "S256",
      state: "a b&c",
      resource: `${this.origin}/mcp`,
      ...changes,
    };
  }

  async #token(form) {
    const reply = await this.send("/token", { form: { resource: `${this.origin}/mcp`, ...form } });
    if (reply.status === 200) this.tokens = reply.body;
    return reply;
  }
}

function encode(fields) {
  return String(new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined)));
}
