import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Changes } from "./changes.mjs";
import { PRIVATE, VIEW } from "./extensions.mjs";

const LONG = "steady/long";
/** Of every 200 jobs. The rest are echoes from the extensions that are toggled and updated. */
const MIX = {
  "steady/store": 40,
  "steady/echo": 30,
  [LONG]: 5,
  "guarded/change": 6,
  "guarded/trusted": 4,
  "faulty/throw": 10,
  "faulty/exit": 1,
  "faulty/crash": 1,
  "faulty/spawn": 1,
  "faulty/abandon": 1,
  "signed/refresh": 4,
  [VIEW]: 3,
  ...Object.fromEntries(PRIVATE.map((extension) => [`${extension}/echo`, 10])),
};
const ROUND = Object.entries(MIX).flatMap(([name, share]) => Array(share).fill(name));
const ROUND_LENGTH = 200;
const CALLS_IN_A_VIEW = 4;

const VERDICTS = {
  answered: "Answered",
  stepped: "Answered by a live view",
  readOn: "Answered from a kept result",
  allowed: "Answered after a yes",
  declined: "Declined",
  failed: "Failed as meant",
  unshared: "Refused: outside the share",
  foreign: "Refused: another client's handle or result",
  expired: "Refused: the view had ended",
  disturbed: "Refused: a toggle or an update",
  cutOff: "Cut off by a kill",
};

/** The clients' calls. Each carries a text of its own, and its reply must too. */
export class Load {
  sent = 0;
  counts = Object.fromEntries(Object.values(VERDICTS).map((title) => [title, 0]));
  wrong = [];
  #jobs = 0;
  #withKills = false;
  #acknowledged = [];
  #refused = [];

  constructor(home, clients) {
    this.changes = new Changes(home);
    this.clients = clients;
  }

  /** A call may go unanswered only `withKills`. */
  async run(calls, { withKills = false } = {}) {
    const end = this.sent + calls;
    this.#withKills = withKills;
    await Promise.all(
      this.clients.map(async (client) => {
        while (this.sent < end) {
          const name = nameOf(this.#jobs++);
          // A brief picture leaves out what the check of a view reads.
          if (name === LONG || (name === VIEW && client.isBrief)) await this.#readLong(client);
          else if (name === VIEW) await this.#useView(client);
          else if (name.startsWith("guarded/")) await this.changes.make(client, name, this.#send);
          else await this.#useTool(client, name);
        }
      }),
    );
  }

  /** Acknowledged writes that are not stored, and refused ones that are. */
  async checkWrites() {
    const stored = new Set(JSON.parse((await this.clients[0].call("steady/keys")).text));
    return {
      lost: this.#acknowledged.filter((key) => !stored.has(key)),
      unwanted: this.#refused.filter((key) => stored.has(key)),
    };
  }

  async #useTool(client, name) {
    const text = randomUUID();
    const verdict = await this.#send(client, name, { text }, (reply) => judgeTool(client, name, text, reply));
    if (verdict === "answered" && name === "steady/store") this.#acknowledged.push(text);
  }

  /** A brief client reads on in a result that was cut, and its neighbour cannot. */
  async #readLong(client) {
    const text = randomUUID();
    let result;
    await this.#send(client, LONG, { text }, (reply) => {
      if (reply.isError || !reply.text.includes(text)) return false;
      ({ result } = JSON.parse(reply.text));
      return client.isBrief === (result !== undefined) && "answered";
    });
    if (!result) return;
    const reading = { result, path: "[999].text" };
    const neighbour = this.clients[(client.index + 2) % this.clients.length];
    if (neighbour !== client && neighbour.isBrief)
      await this.#send(neighbour, "read_result", reading, ({ isError }) => isError && "foreign");
    await this.#send(client, "read_result", reading, (reply) =>
      reply.isError ? this.#withKills && "cutOff" : reply.text.includes(text) && "readOn",
    );
  }

  /** The view must list just what this client has had it keep, though a neighbour tries its handle in between. */
  async #useView(client) {
    const neighbour = this.clients[(client.index + 1) % this.clients.length];
    const kept = [];
    let handle;
    const keep = async (caller, judge) => {
      const text = randomUUID();
      const input = { handle, steps: [{ search: text }, { item: "kept", action: "Keep" }] };
      const verdict = await this.#send(caller, VIEW, input, (reply) => judge(text, reply));
      if (verdict === "foreign" || verdict === "expired") this.#refused.push(text);
      return verdict;
    };
    const judgeOwn = (sent, { text, isError }) => {
      if (isError) return handle && this.#mayHaveEnded(text) && "expired";
      const picture = JSON.parse(text);
      kept.push(sent);
      this.#acknowledged.push(sent);
      handle ??= picture.handle;
      const isRight = picture.handle === handle && picture.sections[0].items[0].title === `Kept ${kept}`;
      return isRight && (kept.length > 1 ? "stepped" : "answered");
    };

    for (let index = 0; index < CALLS_IN_A_VIEW; index++) {
      if (!["answered", "stepped"].includes(await keep(client, judgeOwn))) return;
      if (index === 1) await keep(neighbour, (_, { text }) => text.includes("is unknown or has expired") && "foreign");
    }
  }

  #mayHaveEnded(error) {
    return error.includes("latest views are kept") || (this.#withKills && error.includes("is unknown"));
  }

  #send = async (client, name, input, judge) => {
    this.sent++;
    const reply = await client.call(name, input);
    // A restart also voids a question that was open.
    const isCutOff = reply.failure || reply.text.includes("for no open question");
    const verdict = isCutOff ? this.#withKills && "cutOff" : judge(reply);
    if (verdict) this.counts[VERDICTS[verdict]]++;
    else this.wrong.push({ client: client.name, name, input, reply });
    if (reply.failure) await sleep(1000);
    return verdict;
  };
}

function nameOf(index) {
  // 77 and the round's length have no common factor, so this shuffles each round.
  return ROUND[(index * 77) % ROUND_LENGTH] ?? (index % 2 ? "toggled/echo" : "updated/echo");
}

function judgeTool(client, name, sent, { text, isError }) {
  const [extension] = name.split("/");
  if (!client.share.includes(extension)) return isError && /^Unknown (extension|tool)/.test(text) && "unshared";
  if (/throw|crash|abandon/.test(name)) return isError && text === sent && "failed";
  if (name === "faulty/exit") return isError && text.includes("process.exit(3)") && "failed";
  if (!isError) return text === sent && "answered";
  const excuse = { toggled: /turned off/, updated: /Unknown (extension|tool)|ENOENT|exports no function/ };
  return excuse[extension]?.test(text) && "disturbed";
}
