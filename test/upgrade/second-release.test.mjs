import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unpack } from "../../scripts/lib/home.mjs";
import { HostedClient } from "../../scripts/lib/pairing.mjs";
import { recordStore } from "../../src/core/credentials/record";
import { resolvePaths } from "../../src/core/settings/paths";
import { expect, refusal, result, test, toolNames } from "../support/fixtures.mjs";
import { rawClient } from "../support/raw-http.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

/**
 * What 2.1.0 wrote into a home folder, by path and without its compiled code, and the made-up keys and codes that its
 * clients held then. Never regenerate it.
 */
const SNAPSHOT = JSON.parse(readFileSync(join(import.meta.dirname, "stored-by-2.1.0.json"), "utf8"));
const { takenAt, heldByClients: held, files: FILES } = SNAPSHOT;
const EXPIRING = /state\/(grants|pairing)\.json/;
const USERS_OWN =
  /tools\.json|preferences\.json|api-key|\/(clients|installed|storage-v1|tokens)\/|^\.(claude|cline|codex|cursor)/;

async function get() {
  const oauth = new api.OAuth.PKCEClient({ redirectMethod: "web", providerName: "Tracker", providerId: "tracker" });
  const { accessToken, refreshToken, scope } = await oauth.getTokens();
  return {
    items: await api.LocalStorage.allItems(),
    cache: [new api.Cache().get("plain"), new api.Cache({ namespace: "Named" }).get("plain")],
    file: require("fs").readFileSync(`${api.environment.supportPath}/own.txt`, "utf8"),
    preferences: api.getPreferenceValues(),
    tokens: [accessToken === "stored-access-token", refreshToken === "stored-refresh-token", scope],
  };
}
const KEPT = {
  items: { text: "Grüße ☕", count: 1.5, Flag: false },
  cache: ["one", "two"],
  file: "mine",
  preferences: { colour: "teal" },
  tokens: [true, true, "read write"],
};

/** Puts the snapshot into the home as if it had just been taken, and gives its files as they were written. */
function restore(home) {
  const now = (time) => Number(time) + Date.now() - takenAt;
  const files = Object.entries(FILES).map(([path, stored]) => {
    const text = stored.replaceAll("/Users/me", home.folder);
    return [path, EXPIRING.test(path) ? text.replace(/(?<=[Aa]t":)\d+/g, now) : text];
  });
  for (const [path, text] of files) home.write(home.path(path), text);

  const one = () => 1;
  const put = () => require("child_process").execSync("echo 1").toString();
  const form = () =>
    React.createElement(api.Form, null, React.createElement(api.Form.TextField, { id: "user", storeValue: true }));
  const preferences = [{ name: "colour", type: "textfield", required: true }];
  home.invent("keeper", { put, get, fail: one, hidden: one }, { preferences, commands: { form, other: one } });
  home.invent("second", { one }).invent("off", { one });
  return files;
}

/** The stored wish alone starts the server. */
async function tick(home) {
  const raycast = await installRayBridge(home);
  const { firstPaint } = await raycast.tick();
  return { firstPaint, url: (await home.status()).url };
}

test("all that 2.1.0 stored opens whole, its clients and sessions go on, and nobody is asked", async ({ home }) => {
  const files = restore(home);
  expect(recordStore(resolvePaths(home.folder), "keeper").read()).toMatchObject({
    lastError: { tool: "fail", message: "Out of ink" },
    providers: [{ id: "tracker", outcome: "served" }],
  });
  const { clients, damaged } = JSON.parse((await home.cli(["clients", "--json"])).stdout);
  expect([damaged, clients.map(({ name, kind, share, lastUsedAt }) => [name, kind, share, !!lastUsedAt])]).toEqual([
    [],
    [
      ["Laptop", "key", ["keeper/get", "second"], true],
      ["claude-code", "relay", "all", false],
      ["codex", "relay", ["second"], true],
      ["cursor", "relay", "all", false],
      ["cline", "relay", "all", false],
      ["Claude", "paired", ["second"], true],
      ["Registered", "paired", "all", false],
    ],
  ]);
  const { firstPaint, url } = await tick(home);
  expect(menuText(firstPaint)).toContain("Running at");

  const send = async (key, session, method, params) =>
    (await rawClient(url, key).send({ jsonrpc: "2.0", id: 1, method, params }, { session })).body.result;
  const namesIn = async (key, session) => (await send(key, session, "tools/list")).tools.map(({ name }) => name);
  expect(await namesIn(home.key, held.sessions.default)).toEqual(["search_tools", "call_tool"]);
  expect(await namesIn(held.claude.access_token, held.sessions.claude)).toEqual(["second"]);
  expect(await namesIn(held.key, held.sessions.laptop)).toEqual(["keeper__get", "second__one"]);
  const got = await send(held.key, held.sessions.laptop, "tools/call", { name: "keeper__get" });
  expect(JSON.parse(unpack(got).text)).toEqual(KEPT);

  // The launcher pointed to a folder that is gone.
  const entryOf = (file) => JSON.parse(home.read(home.path(file))).mcpServers.raycast;
  expect(await toolNames(await home.stdio(entryOf(".claude.json")))).toEqual([
    "keeper__put",
    "keeper__get",
    "keeper__fail",
    "keeper__cmd_form",
    "second__one",
  ]);
  const asked = [];
  const cursor = await home.stdio({ ...entryOf(".cursor/mcp.json"), elicit: (text) => asked.push(text) && "decline" });
  expect([await result(cursor, "keeper/put"), asked]).toEqual([1, []]);
  expect((await result(cursor, "keeper/cmd_form")).fields).toMatchObject([{ id: "user", value: "ann" }]);
  for (const name of ["keeper/hidden", "keeper/cmd_other", "off/one"])
    expect(await refusal(cursor, name)).toContain("turned off");

  for (const [path, text] of files.filter(([path]) => USERS_OWN.test(path)))
    expect(home.read(home.path(path)), path).toBe(text);
});

test("hosted clients of 2.1.0 refresh, and a consent and a pairing code that were open still count", async ({
  home,
}) => {
  restore(home);
  const { url } = await tick(home);
  const namesOf = async ({ headers }) => toolNames(await home.http(`${url}?layout=flat`, { headers }));
  const [claude, waiting, pairing] = [1, 2, 3].map(() => new HostedClient(url));
  const registered = new HostedClient(url, held.registered.identity);

  await claude.refresh(held.claude.refresh_token);
  await registered.refresh(held.registered.tokens.refresh_token);
  expect(await toolNames(await home.http(url, { headers: claude.headers }))).toEqual(["second"]);
  expect(await toolNames(await home.http(url, { headers: registered.headers }))).toEqual(["keeper", "second"]);

  await waiting.exchange(held.waiting.code, { code_verifier: held.waiting.verifier });
  await pairing.exchange((await pairing.consent(held.pairing)).answer.code);
  // These two are paired only now, so their results are brief.
  expect([await namesOf(waiting), await namesOf(pairing)]).toEqual([
    ["keeper__get", "read_result"],
    ["second__one", "read_result"],
  ]);
});

test("the entries that 2.1.0 installed stay as they are, are offered auto, and can be undone", async ({ home }) => {
  const files = new Map(restore(home));
  const json = async (...args) => JSON.parse((await home.cli([...args, "--json"])).stdout);
  const offered = (await json("doctor")).findings.filter(({ message }) => message.includes("--layout auto"));
  expect(offered.map(({ subject }) => subject)).toEqual(["Claude Code", "Cursor", "Codex", "Cline"]);
  expect(await json("install", "codex")).toMatchObject({ changed: false, share: ["second"] });

  const claudeFile = home.path(".claude.json");
  home.write(claudeFile, "");
  await json("install", "claude-code");
  expect(home.read(claudeFile)).toBe(files.get(".claude.json"));

  expect(await json("install", "cursor", "--layout", "auto")).toMatchObject({ changed: true, client: "cursor" });
  for (const id of ["codex", "cursor", "cline"]) await json("uninstall", id);
  expect([home.read(home.path(".codex/config.toml")), home.read(home.path(".cursor/mcp.json"))]).toEqual([
    '# Mine.\nmodel = "o"\n',
    '{ "mcpServers": { "raycast": { "command": "another" } } }\n',
  ]);
  expect(existsSync(home.path(".cline"))).toBe(false);
});
