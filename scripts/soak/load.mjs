import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { call } from "../lib/home.mjs";

const TOOLS = {
  echo: ({ text }) => text,
  store: async ({ text }) => {
    await api.LocalStorage.setItem(text, true);
    return text;
  },
  keys: async () => Object.keys(await api.LocalStorage.allItems()),
  throw: ({ text }) => {
    throw new Error(text);
  },
  exit: () => process.exit(3),
  crash: ({ text }) =>
    new Promise(() =>
      setTimeout(() => {
        throw new Error(text);
      }),
    ),
  spawn: ({ text }) => {
    require("node:child_process").spawn("sleep", ["20"]);
    return text;
  },
};

/** Of every 200 calls. The rest are echoes from the extensions that are toggled and updated. */
const MIX = {
  "steady/store": 40,
  "steady/echo": 80,
  "faulty/throw": 10,
  "faulty/exit": 1,
  "faulty/crash": 1,
  "faulty/spawn": 1,
};
const ROUND = Object.entries(MIX).flatMap(([name, share]) => Array(share).fill(name));
const ROUND_LENGTH = 200;
/** A call that the server's death cut off is given up after this long. */
const TIMEOUT_MS = 15_000;

export function installExtensions(home, names = ["steady", "faulty", "toggled", "updated"], manifest = {}) {
  for (const name of names) home.invent(name, TOOLS, manifest);
}

/** The clients' calls. Each carries a text of its own, and its reply must too. */
export class Load {
  sent = 0;
  counts = { Answered: 0, "Failed as meant": 0, "Refused by a toggle or an update": 0, "Cut off by a kill": 0 };
  wrong = [];
  #acknowledged = [];
  #clients = [];

  constructor(size, newClient) {
    Object.assign(this, { size, newClient });
  }

  async connect() {
    this.#clients = await Promise.all(Array.from({ length: this.size }, this.newClient));
  }

  async disconnect() {
    await Promise.all(this.#clients.map((client) => client.close()));
  }

  /** A call may go unanswered only `withKills`. */
  async run(calls, { withKills = false } = {}) {
    const end = this.sent + calls;
    await Promise.all(
      this.#clients.map(async (client) => {
        while (this.sent < end) await this.#send(client, nameOf(this.sent++), withKills);
      }),
    );
  }

  async lostWrites() {
    const stored = new Set(JSON.parse((await call(this.#clients[0], "steady/keys")).text));
    return this.#acknowledged.filter((key) => !stored.has(key));
  }

  async #send(client, name, withKills) {
    const text = randomUUID();
    const reply = await call(client, name, { text }, { timeout: TIMEOUT_MS }).catch(() => undefined);
    const verdict = reply ? judge(name, text, reply) : withKills && "Cut off by a kill";
    if (!verdict) return this.wrong.push({ name, text, reply });
    this.counts[verdict]++;
    if (verdict === "Answered" && name === "steady/store") this.#acknowledged.push(text);
    if (!reply) await sleep(1000);
  }
}

function nameOf(index) {
  // 77 and the round's length have no common factor, so this shuffles each round.
  return ROUND[(index * 77) % ROUND_LENGTH] ?? (index % 2 ? "toggled/echo" : "updated/echo");
}

function judge(name, sent, { text, isError }) {
  if (/throw|crash/.test(name)) return isError && text === sent && "Failed as meant";
  if (name === "faulty/exit") return isError && text.includes("process.exit(3)") && "Failed as meant";
  if (!isError) return text === sent && "Answered";
  const excuse = {
    "toggled/echo": /turned off/,
    "updated/echo": /Unknown (extension|tool)|ENOENT|exports no function/,
  };
  return excuse[name]?.test(text) && "Refused by a toggle or an update";
}
