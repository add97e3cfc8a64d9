import { utimesSync } from "node:fs";
import { ToolListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import { vi } from "vitest";
import { Sessions } from "../../../src/server/mcp/http/sessions";
import { collect, expect, filesIn, result, test, toolNames } from "../../support/fixtures.mjs";
import { initialize, PING, rawClient } from "../../support/raw-http.mjs";

test("a session survives a restart, with its layout, its questions and its notifications", async ({ home }) => {
  const url = await home.invent("a", { ask: () => api.confirmAlert({ title: "Sure?" }) }).start();
  const [asker, flat] = [await home.http(url, { elicit: () => "accept" }), await home.http(`${url}?layout=flat`)];
  const changes = collect(flat, ToolListChangedNotificationSchema);
  await home.cli(["restart"]);
  expect([await result(asker, "a/ask"), await toolNames(flat)]).toEqual([true, ["a__ask"]]);
  await expect.poll(() => changes.length).toBeGreaterThan(0);
});

test("ended and expired sessions get 404, after a restart too", async ({ home }) => {
  const { send, open } = rawClient(await home.start(), home.key);
  const [ended, expired, live] = [await open(), await open(), await open()];
  await send(undefined, { method: "DELETE", session: ended });
  expect((await send(PING, { session: ended })).status).toBe(404);

  const longAgo = Date.now() / 1000 - 31 * 60;
  utimesSync(home.config("state", "sessions", expired), longAgo, longAgo);
  await home.cli(["restart"]);
  const statuses = [ended, expired, live, "../wish.json"].map(
    async (session) => (await send(PING, { session })).status,
  );
  expect(await Promise.all(statuses)).toEqual([404, 404, 200, 404]);
});

test("a session expires after 30 idle minutes", ({ onTestFinished }) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const all = new Sessions({ bridge: {} });
  const sessions = all.of({ id: "one", removed: new AbortController().signal });
  const [used] = [sessions.create({}), sessions.create({})];
  vi.advanceTimersByTime(29 * 60_000);
  sessions.use(used.id);
  vi.advanceTimersByTime(10 * 60_000);
  expect([all.size, sessions.use(used.id)]).toEqual([1, used]);
});

test("initialize with a stale session id starts a new session", async ({ home }) => {
  const { send } = rawClient((await home.serveHttp()).url, home.key);
  const { headers } = await send(initialize(), { session: "stale" });
  expect((await send(PING, { session: headers["mcp-session-id"] })).status).toBe(200);
});

test("server/discover before initialize is refused in a way that lets the client fall back", async ({ home }) => {
  const discover = { jsonrpc: "2.0", id: 0, method: "server/discover" };
  const { send } = rawClient(await home.start(), home.key);
  expect([(await send(discover)).status, (await send(initialize())).status]).toEqual([400, 200]);

  for (const command of ["serve", "connect"]) {
    const input = [discover, initialize()].map((message) => `${JSON.stringify(message)}\n`).join("");
    const replies = (await home.cli([command], { input, lines: true })).stdout.map((line) => JSON.parse(line));
    expect(replies).toMatchObject([
      { id: 0, error: { code: -32601 } },
      { id: 1, result: { serverInfo: { name: "raybridge" } } },
    ]);
  }
});

test("of ten thousand abandoned sessions the idlest are evicted, and a listening client keeps its own", async ({
  home,
}) => {
  const url = await home.invent("a", { one: () => 1 }).start();
  const { send, open } = rawClient(url, home.key);
  const [client, first] = [await home.http(url), await open()];
  for (let round = 0; round < 500; round++) await Promise.all(Array.from({ length: 20 }, open));
  expect([(await home.status()).sessions, filesIn(home.config("state", "sessions")).length]).toEqual([200, 200]);
  expect([(await send(PING, { session: first })).status, await result(client, "a/one")]).toEqual([404, 1]);
});
