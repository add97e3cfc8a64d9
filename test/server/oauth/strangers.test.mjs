import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { HOSTED_LIMITS } from "../../../src/core/hosted/limits";
import { call, expect, test } from "../../support/fixtures.mjs";
import { MINUTE, publicServer, statusWith } from "../../support/hosted.mjs";

const METADATA = "/.well-known/oauth-authorization-server";
const head = (line, more = "") => `${line} HTTP/1.1\r\nHost: bridge.example.test\r\n${more}\r\n`;

async function open(home, url) {
  const socket = connect(new URL(url).port, "127.0.0.1").on("error", () => {});
  home.onRemove(() => socket.destroy());
  await once(socket, "connect");
  return socket;
}

/** Sends until `isOver` says that the allowance is used up, and gives that answer. */
async function flood(send, isOver = ({ status }) => status === 429) {
  for (;;) {
    const found = (await Promise.all(Array.from({ length: 20 }, send))).find(isOver);
    if (found) return found;
  }
}

test("outsiders' refusals and /health are throttled, while a client still finds its way to a new token", async ({
  home,
}) => {
  const { claude, skip } = await publicServer(home);
  await claude.pair(home);
  for (const [path, headers] of [
    ["/health"],
    ["/mcp"],
    ["/mcp", { authorization: "Bearer rba_guess" }],
    ["/nothing"],
    ["/mcp", { host: "other.test", "x-forwarded-for": "127.0.0.1" }],
  ])
    expect((await flood(() => claude.send(path, { headers }))).headers["retry-after"]).toBe("1");

  /** The statuses of more requests than an allowance could cover. */
  const statuses = async (send) => {
    await flood(() => claude.send("/health"));
    return [...new Set(await Promise.all(Array.from({ length: 30 }, send)))];
  };
  const statusOf = (path, options) => async () => (await claude.send(path, options)).status;
  skip(61 * MINUTE);
  expect(await statuses(() => statusWith(claude))).toEqual([401]);
  expect(await statuses(statusOf(METADATA))).toEqual([200]);
  expect(await statuses(statusOf("/mcp", { method: "OPTIONS" }))).toEqual([204]);
  expect(await statuses(async () => (await claude.refresh()).status)).toEqual([200]);
  for (const token of [claude.tokens.access_token, home.key]) {
    expect(await statuses(() => statusWith(claude, token))).toEqual([200]);
    expect(await statuses(statusOf("/health", { headers: { authorization: `Bearer ${token}` } }))).toEqual([200]);
  }
  expect(await statuses(statusOf("/mcp", { headers: { host: "127.0.0.1" } }))).toEqual([401]);

  const isSlowed = ({ headers }) => headers.connection === "close";
  expect((await flood(() => claude.send(METADATA), isSlowed)).body).toHaveProperty("token_endpoint");
});

test("strangers' oldest connections make room, and a client's call runs on", async ({ home }) => {
  const wait = async () => {
    const fs = require("node:fs");
    fs.writeFileSync(`${process.env.HOME}/started`, "yes");
    while (!fs.existsSync(`${process.env.HOME}/go`)) await new Promise((resolve) => setTimeout(resolve, 50));
    return "Done";
  };
  const [{ url, claude }, plain] = await Promise.all([publicServer(home.invent("a", { wait })), home.serveHttp()]);
  await claude.pair(home);
  const running = call(await home.http(url, { headers: claude.headers }), "a/wait");
  await expect.poll(() => home.read(home.path("started"))).toBe("yes");

  const refreshed = await open(home, url);
  const form = new URLSearchParams({
    client_id: claude.identity.client_id,
    grant_type: "refresh_token",
    refresh_token: claude.tokens.refresh_token,
  }).toString();
  const about = `Content-Type: application/x-www-form-urlencoded\r\nContent-Length: ${form.length}\r\n`;
  refreshed.write(head("POST /token", about) + form);
  await once(refreshed, "data");

  const crowd = async (at) => {
    const sockets = [];
    while (sockets.length < HOSTED_LIMITS.connections + 20) sockets.push((await open(home, at)).resume());
    return sockets;
  };
  const isClosed = ({ destroyed }) => destroyed;
  const sockets = await crowd(url);
  await expect.poll(() => sockets.slice(0, 20).every(isClosed)).toBe(true);
  home.write(home.path("go"), "");
  expect([(await running).text, await statusWith(claude, home.key)]).toEqual(["Done", 200]);
  expect(isClosed(refreshed)).toBe(false);
  sockets.forEach((socket) => socket.destroy());

  // Without a public URL, nothing is counted.
  const uncounted = await crowd(plain.url);
  await home.http(plain.url);
  expect(uncounted.some(isClosed)).toBe(false);
});

test("a stranger can neither go on sending after a refusal, nor queue requests on one connection", async ({ home }) => {
  const { url } = await publicServer(home);
  const [endless, eager] = await Promise.all([open(home, url), open(home, url)]);
  endless.write(head("POST /mcp", "Content-Length: 1000000000\r\n"));
  eager.write(head(`GET ${METADATA}`).repeat(100));
  const [refusal, answers] = await Promise.all([text(endless), text(eager).catch(() => "")]);
  expect(refusal).toMatch(/^HTTP\/1.1 401/);
  expect(answers.split("200 OK").length).toBeLessThan(3);
});
