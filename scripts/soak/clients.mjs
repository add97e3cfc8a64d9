import assert from "node:assert/strict";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { BIN, unpack } from "../lib/home.mjs";
import { HostedClient } from "../lib/pairing.mjs";
import { COMMON, PRIVATE } from "./extensions.mjs";

/** A call that the server's death cut off is given up after this long. */
const TIMEOUT_MS = 30_000;
/** Clients take these in turn. The first has the default key in place of its own. */
const KINDS = [
  { access: "key", transport: "session" },
  { access: "oauth", transport: "stateless" },
  { access: "key", transport: "stateless" },
  { access: "oauth", transport: "session" },
  { access: "key", transport: "relay" },
];

export async function registerClients(home, url, count) {
  const clients = Array.from({ length: count }, (_, index) => new SoakClient(home, url, index));
  // There is one pairing code at a time.
  for (const client of clients) await client.register();
  return clients;
}

/** A client with an identity and a share of its own. */
class SoakClient {
  /** Set if it came in through OAuth. */
  hosted;
  /** By the text of each call that may ask, the answer to give. */
  answers = new Map();
  #key;
  #mcp;

  constructor(home, url, index) {
    Object.assign(this, { home, url, index, name: `client-${index}`, ...KINDS[index % KINDS.length] });
    this.isBrief = index % 2 === 1;
    // The bits of its number pick the private extensions that it lacks.
    this.share = [...COMMON, ...PRIVATE.filter((_, bit) => !(index & (1 << bit)))];
  }

  async register() {
    const only = this.share.flatMap((extension) => ["--only", extension]);
    if (this.index === 0) this.#key = this.home.key;
    else if (this.access === "oauth") this.hosted = await new HostedClient(this.url).pair(this.home, only);
    else this.#key = JSON.parse((await this.home.cli(["clients", "add", this.name, "--json", ...only])).stdout).key;
  }

  async connect() {
    const { home, name, transport, isBrief } = this;
    const url = `${this.url}?layout=grouped&brief=${Number(isBrief)}`;
    const elicit = (message) => this.#answer(message);
    const token = () => this.#key ?? this.hosted.tokens.access_token;
    const headers = {
      get Authorization() {
        return `Bearer ${token()}`;
      },
    };
    const relay = [BIN, "connect", "--client", name, ...(isBrief ? ["--brief"] : [])];
    if (transport === "relay") this.#mcp = await home.stdio({ args: relay, elicit });
    else if (transport === "session") this.#mcp = await home.http(url, { headers, elicit });
    else {
      this.#mcp = new Client(
        { name, version: "1" },
        { capabilities: { elicitation: { form: {} } }, versionNegotiation: { mode: { pin: "2026-07-28" } } },
      );
      this.#mcp.setRequestHandler("elicitation/create", ({ params }) => elicit(params.message));
      await this.#mcp.connect(new StreamableHTTPClientTransport(new URL(url), { authProvider: { token } }));
    }
    const listed = (await this.#mcp.listTools()).tools.map((tool) => tool.name);
    const expected = [...this.share, ...(isBrief ? ["read_result"] : [])];
    assert.deepEqual(listed.toSorted(), expected.toSorted(), `${name} is not shown its share.`);
  }

  close() {
    return this.#mcp.close();
  }

  /** Never rejects: without an answer, the reply has only `failure`. */
  call(name, input) {
    const [extension, tool] = name.split("/");
    const request = { name: extension, arguments: tool ? { tool_name: tool, input } : input };
    const options = { timeout: TIMEOUT_MS };
    const calling =
      this.transport === "stateless"
        ? this.#mcp.callTool(request, options)
        : this.#mcp.callTool(request, undefined, options);
    return calling.then(unpack).then(
      (reply) => (/server went away|does not answer/.test(reply.text) ? { failure: reply.text } : reply),
      (error) => ({ failure: String(error) }),
    );
  }

  /** A question about another client's call gets a no, which that call's reply then shows. */
  #answer(message) {
    const [, content = { confirm: false }] = [...this.answers].find(([text]) => message.includes(text)) ?? [];
    return { action: "accept", content };
  }
}
