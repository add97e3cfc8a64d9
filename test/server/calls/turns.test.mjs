import { existsSync } from "node:fs";
import { noView, withCommands } from "../../support/commands.mjs";
import { call, expect, result, test } from "../../support/fixtures.mjs";

/** Keeps its list in Cache, which has no guard of its own. */
function create() {
  const cache = new api.Cache();
  const [todos] = React.useState(cache.get("todos") ?? "");
  const onSubmit = async ({ title }) => {
    await new Promise((resolve) => setTimeout(resolve, 100));
    cache.set("todos", todos + title);
  };
  const h = React.createElement;
  const actions = h(api.ActionPanel, null, h(api.Action.SubmitForm, { title: "Create", onSubmit }));
  return h(api.Form, { actions }, h(api.Form.TextField, { id: "title" }));
}

/** Runs until the file "go" exists. */
const hold = noView(async () => {
  const fs = require("fs");
  fs.writeFileSync(`${process.env.HOME}/holding`, "");
  while (!fs.existsSync(`${process.env.HOME}/go`)) await new Promise((resolve) => setTimeout(resolve, 10));
});

const COMMANDS = {
  create,
  hold,
  outer: noView(() => api.launchCommand({ name: "relay", extensionName: "b", type: "userInitiated" })),
  relay: noView(() => api.launchCommand({ name: "inner", extensionName: "a", type: "userInitiated" })),
  inner: noView(() => api.showHUD("Inner")),
};
const tools = { list: () => [...(new api.Cache().get("todos") ?? "")] };
const add = (client, title, options) =>
  call(client, "a/cmd_create", { steps: [{ values: { title }, action: "Create" }] }, options);

test("commands sent side by side take turns, in order, and across bridges", async ({ home }) => {
  withCommands(home, COMMANDS, { tools });
  const [one, other] = await Promise.all([home.stdio(), home.stdio()]);
  // A view that waits holds no turn.
  expect(await result(one, "a/cmd_create")).toHaveProperty("handle");
  await Promise.all([add(one, "1"), add(one, "2"), add(one, "3"), add(other, "x"), add(other, "y")]);
  const todos = (await result(one, "a/list")).join("");
  expect([todos.replace(/\D/g, ""), todos.replace(/\d/g, "")]).toEqual(["123", "xy"]);
});

test("tools and other extensions do not wait, and a call that does can be cancelled", async ({ home }) => {
  withCommands(home, COMMANDS, { name: "b" });
  const client = await withCommands(home, COMMANDS, { tools }).stdio();
  const holding = call(client, "a/cmd_hold");
  await expect.poll(() => existsSync(home.path("holding"))).toBe(true);
  const cancelling = new AbortController();
  add(client, "1", { signal: cancelling.signal }).catch(() => {});
  const last = add(client, "2");
  expect(await result(client, "a/list")).toEqual([]);
  expect((await call(client, "b/cmd_inner")).notes).toEqual(["HUD: Inner"]);
  cancelling.abort();
  await client.ping();
  home.write(home.path("go"), "");
  await Promise.all([holding, last]);
  expect(await result(client, "a/list")).toEqual(["2"]);
});

test("a launched command shares its launcher's turn, even by way of another extension", async ({ home }) => {
  withCommands(home, COMMANDS, { name: "b" });
  const client = await withCommands(home, COMMANDS).stdio();
  expect((await call(client, "a/cmd_outer")).notes).toContain("HUD: Inner");
});

test("a bridge that is killed gives up its turn", async ({ home }) => {
  withCommands(home, COMMANDS);
  const [killed, other] = await Promise.all([home.stdio(), home.stdio()]);
  call(killed, "a/cmd_hold").catch(() => {});
  await expect.poll(() => existsSync(home.path("holding"))).toBe(true);
  const waiting = call(other, "a/cmd_inner");
  process.kill(killed.transport.pid, "SIGKILL");
  expect((await waiting).notes).toEqual(["HUD: Inner"]);
});
