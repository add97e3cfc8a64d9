import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { BIN, unpack } from "../../../scripts/lib/home.mjs";
import { addClient } from "../../../src/core/clients/registry";
import { resolvePaths } from "../../../src/core/settings/paths";
import { expect, test, toolNames } from "../../support/fixtures.mjs";

const SEARCHING = ["search_tools", "call_tool", "read_result"];
const STEP_HELP = "Text for the search bar";
const AUTO = ["--layout", "auto"];
const times = (value, words) => JSON.stringify(value).split(words).length - 1;

/** Two small extensions, and one of `size` tools that is turned off. Returns the way to turn it on. */
function install(home, size = 500) {
  const commands = { view: { run: () => null }, menu: { run: () => null, mode: "menu-bar" } };
  const chores = Array.from({ length: size }, (_, index) => [
    `do-the-weekly-chore-${index}`,
    { run: () => "done", description: "Does a chore. ".repeat(20) },
  ]);
  home.invent("mail", { read: () => "read" }, { title: "Mail", commands }).invent("news", {}, { commands });
  home.invent("big", Object.fromEntries(chores));
  const all = { commands: Object.keys(commands) };
  const expose = (enabled) => home.setTools({ extensions: { mail: all, news: all, big: { enabled } } });
  expose(false);
  return () => expose(true);
}

async function stateless(home, url) {
  const client = new Client({ name: "modern", version: "1" }, { versionNegotiation: { mode: { pin: "2026-07-28" } } });
  home.onRemove(() => client.close());
  const requestInit = { headers: { Authorization: `Bearer ${home.key}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit }));
  return client;
}

test("a few extensions are listed in full, with steps explained once and their titles in the first line", async ({
  home,
}) => {
  install(home);
  const args = [BIN, "serve", ...AUTO];
  const [whole, onDemand] = await Promise.all([home.stdio({ args }), home.stdio({ args, name: "claude-code" })]);
  expect(await toolNames(whole)).toEqual(["mail", "news", "read_result"]);
  expect(await toolNames(onDemand)).toEqual(expect.arrayContaining(["mail__read", "news__cmd_menu", "read_result"]));
  for (const client of [whole, onDemand]) {
    expect(times([await client.listTools(), client.getInstructions()], STEP_HELP)).toBe(1);
    expect(client.getInstructions().split("\n")[0]).toMatch(/Extensions: Mail, news\.$/);
  }
});

test("many are searched, unless the client loads them on demand or is given only a few", async ({ home }) => {
  install(home, 150)();
  const { key } = addClient(resolvePaths(home.folder), { name: "narrow", kind: "key", share: ["mail"] });
  const { url } = await home.serveHttp(AUTO);
  const whole = await home.http(url);
  const narrow = await home.http(url, { headers: { Authorization: `Bearer ${key}` } });
  expect([await toolNames(whole), await toolNames(narrow)]).toEqual([SEARCHING, ["mail", "read_result"]]);
  expect(await toolNames(await home.http(url, { name: "claude-code" }))).toHaveLength(156);

  const found = await whole.callTool({ name: "search_tools", arguments: { query: "mail view" } });
  expect([times(await whole.listTools(), STEP_HELP), times(found, "cmd_view"), times(found, STEP_HELP)]).toEqual([
    1, 2, 0,
  ]);
});

test("the choice holds over changes and a restart, on every transport, and a new connection chooses anew", async ({
  home,
}) => {
  const exposeAll = install(home);
  const url = `${await home.start()}?layout=auto`;
  const connect = () =>
    Promise.all([home.http(url), home.stdio({ args: [BIN, "connect", ...AUTO] }), stateless(home, url)]);
  const early = await connect();
  exposeAll();
  const listed = ["big", "mail", "news", "read_result"];
  expect(await Promise.all(early.map(toolNames))).toEqual([listed, listed, listed]);
  await home.cli(["restart"]);
  expect(await Promise.all(early.map(toolNames))).toEqual([listed, listed, listed]);

  expect(await Promise.all((await connect()).map(toolNames))).toEqual([SEARCHING, SEARCHING, SEARCHING]);
  // Without sessions, the server can't tell the two apart.
  expect(unpack(await early[2].callTool({ name: "mail", arguments: { tool_name: "read" } })).text).toBe("read");
});

test("read_result is listed only where brief results are asked for, or are the client's default", async ({ home }) => {
  install(home);
  const { key } = addClient(resolvePaths(home.folder), { name: "new", kind: "key", share: "all", layout: "auto" });
  const url = await home.start();
  const isBrief = async (connecting) => (await toolNames(await connecting)).includes("read_result");
  const relay = (...flags) => home.stdio({ args: [BIN, "connect", ...flags] });
  const asking = [
    home.http(`${url}?brief=1`),
    home.http(url, { headers: { Authorization: `Bearer ${key}` } }),
    relay("--brief"),
  ];
  expect(await Promise.all([home.http(url), relay(), ...asking].map(isBrief))).toEqual([
    false,
    false,
    true,
    true,
    true,
  ]);
  await expect(home.http(`${url}?brief=maybe`)).rejects.toThrow(/takes 1 or 0/);

  await home.cli(["restart", "--brief"]);
  expect(await Promise.all([home.http(url), home.http(`${url}?brief=0`)].map(isBrief))).toEqual([true, false]);
});
