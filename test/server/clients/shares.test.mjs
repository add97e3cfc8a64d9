import { existsSync, rmSync } from "node:fs";
import { ToolListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import { BIN, unpack } from "../../../scripts/lib/home.mjs";
import { call, collect, expect, refusal, result, test, toolNames } from "../../support/fixtures.mjs";
import { PING, rawClient } from "../../support/raw-http.mjs";

const one = () => 1;
const json = async (home, ...args) => JSON.parse((await home.cli([...args, "--json"])).stdout);
const keyFor = async (home, ...args) => (await json(home, "clients", "add", ...args)).key;
const bearing = (key, options) => ({ headers: { Authorization: `Bearer ${key}` }, ...options });
const relay = (home, name) => home.stdio({ args: [BIN, "connect", "--client", name] });

test("in every layout, what is outside a share is like what is not installed", async ({ home }) => {
  home.invent("mail", { get: one, off: one, purge: one }).invent("vault", { unseal: one });
  const url = await home.setTools({ extensions: { mail: { tools: ["get", "purge"] } } }).start();
  const key = await keyFor(home, "laptop", "--only", "mail/get", "--only", "mail/off");
  const attempts = {
    grouped: (name, tool) => [
      [name, { tool_name: tool }],
      [name, { tool_name: "_help", input: { tool } }],
    ],
    flat: (name, tool) => [[`${name}__${tool}`, {}]],
    search: (extension, tool) => [["call_tool", { extension, tool }]],
  };
  for (const [layout, attempt] of Object.entries(attempts)) {
    const client = await home.http(`${url}?layout=${layout}`, bearing(key));
    const ask = async ([name, args]) => unpack(await client.callTool({ name, arguments: args }));
    const answers = async (...names) => Promise.all(attempt(...names).map(ask));
    const asIf = async (real, missing, ...names) =>
      JSON.parse(JSON.stringify(await answers(...names)).replaceAll(missing, real));

    expect((await answers("mail", "get"))[0]).toMatchObject({ text: "1", isError: false });
    expect((await answers("mail", "off"))[0].text).toMatch(/turned off/);
    expect(await answers("mail", "purge")).toEqual(await asIf("purge", "purgx", "mail", "purgx"));
    expect(await answers("vault", "unseal")).toEqual(await asIf("vault", "vaulx", "vaulx", "unseal"));
    const seen = [
      client.getInstructions(),
      await client.listTools(),
      await answers("vaulx", "x"),
      await answers("mail", "purgx"),
    ];
    seen.push(await ask(["search_tools", { query: "runs" }]), await ask(["mail", { tool_name: "_help" }]));
    expect(JSON.stringify(seen)).not.toMatch(/vault|unseal|purge/);
  }

  home.setTools('{ "extensions": { "vault": ');
  expect(await refusal(await home.http(url, bearing(key)), "mail/off")).toMatch(/^(?!.*vault).*tools\.json/);
  expect(await toolNames(await home.http(url))).toEqual(["mail", "vault"]);

  home.setTools({ extensions: { vault: { enabled: "perhaps" }, mail: { enabled: "perhaps" } } });
  expect(await refusal(await home.http(url, bearing(key)), "mail/get")).toMatch(/^(?!.*vault).*turned off/s);
});

test("narrowing holds at once and is announced to that client alone, over HTTP and the relay", async ({ home }) => {
  const url = await home.invent("a", { "get-it": one, drop: one }).invent("b", { one }).start();
  const clients = [await home.http(url, bearing(await keyFor(home, "x"))), await relay(home, "x")];
  const other = await home.http(url, bearing(await keyFor(home, "y")));
  for (const client of clients) expect(await toolNames(client)).toEqual(["a", "b"]);
  const changes = [...clients, other].map((client) => collect(client, ToolListChangedNotificationSchema));

  const { stdout, stderr } = await home.cli(["clients", "narrow", "x", "--read-only"]);
  expect([stdout, stderr]).toEqual(["x may use a/get-it.", expect.stringMatching(/a guess/)]);
  for (const client of clients) expect(await refusal(client, "a/drop")).toMatch(/Unknown tool/);
  await expect.poll(() => changes.map(({ length }) => length)).toEqual([1, 1, 0]);

  home.write(home.config("clients", "x.json"), home.read(home.config("clients", "x.json")).replace("/get-it", ""));
  await expect.poll(() => refusal(clients[1], "a/drop")).toMatch(/"x" has no access/);
  await expect(toolNames(clients[0])).rejects.toThrow(/was removed/);
  expect(await json(home, "clients")).toMatchObject({
    clients: [{ name: "y", share: "all", lastUsedAt: expect.any(Number) }],
    damaged: ["x"],
  });
});

test("a session belongs to its key, across a restart, and one stored without an owner to the default key", async ({
  home,
}) => {
  const url = await home.start();
  const [mine, theirs, main] = [await keyFor(home, "a"), await keyFor(home, "b"), home.key].map((key) =>
    rawClient(url, key),
  );
  const [session, released] = [await mine.open(), "0b5e55ed-0000-4000-8000-000000000000"];
  home.write(home.config("state", "sessions", released), {
    version: 1,
    protocolVersion: "2025-11-25",
    canElicit: false,
  });
  expect((await theirs.send(undefined, { method: "DELETE", session })).status).toBe(404);
  await home.cli(["restart"]);
  const statuses = (session) =>
    Promise.all([mine, theirs, main].map(async ({ send }) => (await send(PING, { session })).status));
  expect([await statuses(session), await statuses(released)]).toEqual([
    [200, 404, 404],
    [404, 404, 200],
  ]);

  await home.cli(["clients", "remove", "a"]);
  const namesake = rawClient(url, await keyFor(home, "a"));
  expect([(await mine.send(PING, { session })).status, (await namesake.send(PING, { session })).status]).toEqual([
    401, 404,
  ]);
});

test("removing a client ends its calls and streams, and leaves the others alone", async ({ home }) => {
  const wait = async ({ name }) => {
    const { existsSync, writeFileSync } = require("node:fs");
    writeFileSync(`${process.env.HOME}/${name}`, "");
    while (!existsSync(`${process.env.HOME}/go`)) await new Promise((resolve) => setTimeout(resolve, 20));
    writeFileSync(`${process.env.HOME}/${name}-done`, "");
    return 1;
  };
  const input = { type: "object", properties: { name: { type: "string" } } };
  const url = await home.invent("a", { wait: { run: wait, input } }).start(["--no-auth"]);
  const key = await keyFor(home, "gone");
  const clients = {
    http: await home.http(url, bearing(key)),
    relay: await relay(home, "gone"),
    other: await home.http(url, bearing(await keyFor(home, "stays"))),
  };
  const { send, open } = rawClient(url, key);
  const headers = { ...bearing(key).headers, "mcp-session-id": await open() };
  const stream = (await fetch(url, { headers })).text().catch(() => "ended");
  const [http, relayed, other] = Object.entries(clients).map(([name, client]) => call(client, "a/wait", { name }));
  await expect.poll(() => Object.keys(clients).every((name) => existsSync(home.path(name)))).toBe(true);

  await home.cli(["clients", "remove", "gone"]);
  for (const ended of [http, relayed]) expect((await ended).text).toMatch(/removed this client/);
  expect([await stream, (await send(PING)).status]).toEqual(["ended", 401]);
  home.write(home.path("go"), "");
  expect((await other).text).toBe("1");
  expect(Object.keys(clients).filter((name) => existsSync(home.path(`${name}-done`)))).toEqual(["other"]);
});

test("a share governs launchCommand, and a view's handle is of use to its own client alone", async ({ home }) => {
  const commands = {
    jump: { mode: "no-view", run: () => api.launchCommand({ name: "page", type: "userInitiated" }) },
    page: () => {
      const actions = React.createElement(
        api.ActionPanel,
        null,
        React.createElement(api.Action, { title: "Go", onAction() {} }),
      );
      return React.createElement(api.Detail, { markdown: "Page", actions });
    },
  };
  const url = await home
    .invent("a", {}, { commands })
    .setTools({ extensions: { a: { commands: ["jump", "page"] } } })
    .start();
  const narrow = await home.http(url, bearing(await keyFor(home, "narrow", "--only", "a/jump")));
  const wide = await home.http(url, bearing(await keyFor(home, "wide")));
  expect(await refusal(narrow, "a/cmd_jump")).toMatch(/did not run a\/page: Unknown tool/);

  const { handle } = await result(wide, "a/cmd_jump");
  expect(await refusal(await home.http(url), "a/cmd_page", { handle })).toMatch(/handle/);
  expect(await result(wide, "a/cmd_page", { handle })).toMatchObject({ markdown: "Page" });
});

test("confirmations, recent calls and the log name the client, even if its use cannot be noted", async ({ home }) => {
  const url = await home.invent("a", { ask: () => api.confirmAlert({ title: "Sure?" }) }).start();
  rmSync(home.config("state", "last-use"), { force: true, recursive: true });
  home.write(home.config("state", "last-use"), "not a folder");
  const questions = [];
  const elicit = (message) => questions.push(message) && "accept";
  expect(await result(await home.http(url, bearing(await keyFor(home, "My Phone"), { elicit })), "a/ask")).toBe(true);
  expect(questions).toEqual([expect.stringMatching(/^Asked by the client "My Phone"\na: Sure\?/)]);
  expect((await home.status()).recentCalls).toMatchObject([{ name: "a/ask", client: "My Phone" }]);
  await expect.poll(() => home.read(home.config("logs", "bridge.log"))).toMatch(/My Phone: a\/ask ok/);
  expect((await home.cli(["clients"])).stdout).toMatch(/My Phone \(with its own key, never used\)\n +everything/);
});

test("a mistake on the command line names its fix, and adds nobody", async ({ home }) => {
  home.invent("notes", { one });
  for (const [args, exitCode, message] of [
    [["add", "x", "--only", "note"], 1, /Did you mean "notes"/],
    [["add", "x", "--only", ""], 1, /Unknown extension/],
    [["add", "Default"], 1, /already/],
    [["narrow", "x"], 2, /--only/],
    [["remove", "default"], 1, /Regenerate Key/],
    [["remove", "x"], 1, /Unknown client/],
    [["ad", "x"], 2, /too many|unknown/],
  ])
    expect(await home.cli(["clients", ...args])).toMatchObject({ exitCode, stderr: expect.stringMatching(message) });
  expect((await json(home, "clients")).clients).toEqual([]);
});
