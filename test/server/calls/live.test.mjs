import { existsSync, rmSync } from "node:fs";
import { vi } from "vitest";
import { BIN } from "../../../scripts/lib/home.mjs";
import { withCommands } from "../../support/commands.mjs";
import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";

/** Shows a count and its worker. It notes in the home folder when it is unmounted, and does later what a file says. */
function counter({ arguments: { id = "" } }) {
  const { existsSync, writeFileSync } = require("fs");
  const file = (name) => `${process.env.HOME}/${name}${id}`;
  const [count, setCount] = React.useState(0);
  const [shown, show] = React.useState("");
  const when = (name, work) => () => {
    const timer = setInterval(() => existsSync(file(name)) && (clearInterval(timer), work()), 20).unref();
  };
  React.useEffect(() => () => writeFileSync(file("closed"), ""), []);
  const actions = {
    Add: async () => setCount(await new Promise((resolve) => setTimeout(resolve, 20, count + 1))),
    Throw: () => Promise.reject(new Error("Out of ink")),
    Forget: () => void Promise.reject(new Error("Out of paper")),
    Ask: async () => (await api.confirmAlert({ title: "Sure?" })) && setCount(100),
    Hang: () => (writeFileSync(file("hanging"), ""), new Promise(() => {})),
    Store: () => api.LocalStorage.setItem("token", "s3cret-value"),
    Reveal: () => show("s3cret-value"),
    "Crash Later": when("crash", () => JSON.parse("{")),
    "Grow Later": when("grow", () => (globalThis.hoard = Buffer.alloc(800 * 2 ** 20, 1))),
    "Ask Later": when("ask", async () => {
      show(`answer ${await api.confirmAlert({ title: "Later?" })}`);
      await api.Clipboard.paste("late");
      writeFileSync(file("asked"), "");
    }),
  };
  const items = Object.entries(actions).map(([title, onAction]) =>
    React.createElement(api.Action, { key: title, title, onAction }),
  );
  return React.createElement(api.Detail, {
    markdown: `${count} ${shown}`.trim(),
    navigationTitle: `worker ${require("worker_threads").threadId}`,
    actions: React.createElement(api.ActionPanel, null, items),
  });
}

const COMMANDS = { counter: { run: counter, arguments: [{ name: "id" }] }, other: counter };
const steps = (...actions) => actions.map((action) => ({ action }));

function driving(client) {
  const input = (handle, actions) => ({ handle, steps: steps(...actions) });
  return {
    client,
    open: async (id) => (await result(client, "a/cmd_counter", { arguments: { id } })).handle,
    go: async (handle, ...actions) => (await result(client, "a/cmd_counter", input(handle, actions))).markdown,
    fail: (handle, ...actions) => refusal(client, "a/cmd_counter", input(handle, actions)),
  };
}

const start = async (home, options) => driving(await withCommands(home, COMMANDS).stdio(options));
const appears = (home, name) => vi.waitUntil(() => existsSync(home.path(name)), { timeout: 20_000 });

test("a handle goes on where the view stands, one call at a time, and outlives a failed step", async ({ home }) => {
  const { open, go, fail } = await start(home);
  const handle = await open();
  expect(await go(handle, "Add")).toBe("1");
  expect(await Promise.all([go(handle, "Add", "Add"), go(handle, "Add")])).toEqual(["3", "4"]);

  for (const [action, cause] of [
    ["Throw", "Out of ink"],
    ["Forget", "Out of paper"],
    ["Absent", "Absent"],
    ["Ask", "nobody to ask"],
  ]) {
    expect(await fail(handle, "Add", action, "Add")).toMatch(new RegExp(`^Step 2 failed.*${cause}.*${handle}`, "s"));
  }
  expect([await go(handle), await go(await open())]).toEqual(["8", "0"]);
});

test("a handle is for its command, its arguments and its owner", async ({ home }) => {
  const required = { counter: { run: counter, arguments: [{ name: "id", required: true }] } };
  const { url } = await withCommands(home, { ...COMMANDS, ...required }).serveHttp();
  const { client, open, go, fail } = driving(await home.http(url));
  const handle = await open("1");
  const add = { handle, steps: steps("Add") };

  expect(await fail(undefined)).toMatch(/"arguments.id" is required/);
  expect(await fail("v0", "Add")).toMatch(/unknown or has expired, so no step ran/);
  expect(await refusal(client, "a/cmd_other", add)).toMatch(/belongs to a\/cmd_counter, so no step ran/);
  expect(await refusal(client, "a/cmd_counter", { ...add, arguments: { id: "2" } })).toMatch(/keeps the arguments/);
  expect((await result(client, "a/cmd_counter", { ...add, arguments: { id: "1" } })).markdown).toBe("1");
  expect(await driving(await home.http(url)).go(handle)).toBe("1");

  const { key } = JSON.parse((await home.cli(["clients", "add", "second", "--json"])).stdout);
  const second = driving(await home.http(url, { headers: { Authorization: `Bearer ${key}` } }));
  expect(await second.fail(handle, "Add")).toMatch(/unknown or has expired/);
  expect(await go(handle)).toBe("1");

  await second.open("3");
  await home.cli(["clients", "narrow", "second", "--only", "a/cmd_other"]);
  await appears(home, "closed3");
  await result(second.client, "a/cmd_other");
  await home.cli(["clients", "remove", "second"]);
  await appears(home, "closed");
});

test("on stdio, views belong to the connection and end with it", async ({ home }) => {
  await withCommands(home, COMMANDS).start();
  const connect = async () => driving(await home.stdio({ args: [BIN, "connect"] }));
  const [first, second] = [await connect(), await connect()];
  expect(await second.fail(await first.open())).toMatch(/unknown or has expired/);
  await first.client.close();
  await appears(home, "closed");
});

test("the least recently used of five views ends, and its worker opens the next", async ({ home }) => {
  const { client, open, go, fail } = await start(home);
  const handles = [await open("0"), await open("1"), await open("2"), await open("3")];
  await go(handles[0]);
  await open("4");
  await appears(home, "closed1");
  expect(await fail(handles[1], "Add")).toMatch(/expired \(only the 4 latest/);
  expect(await go(handles[0], "Add")).toBe("1");

  const workers = new Set();
  for (let count = 0; count < 20; count++) workers.add((await result(client, "a/cmd_counter")).title);
  expect(workers.size).toBeLessThan(12);
});

test("a view ends after five idle minutes, counted from its last use", async ({ home }) => {
  const skip = (minutes) => home.write(home.path(`minute-${minutes}`), "");
  const clock = `const { now } = Date, { existsSync } = require("fs");
    Date.now = () => now() + 60_000 * ([14, 8, 4].find((minutes) => existsSync(process.env.HOME + "/minute-" + minutes)) ?? 0);`;
  home.write(home.path("clock.cjs"), clock);
  const { open, go, fail } = await start(home, { args: ["--require", home.path("clock.cjs"), BIN, "serve"] });
  const handle = await open();
  for (const minutes of [4, 8]) {
    skip(minutes);
    expect(await go(handle)).toBe("0");
  }
  skip(14);
  await appears(home, "closed");
  expect(await fail(handle, "Add")).toMatch(/not used for 5 minutes\), so no step ran/);
});

test("a view ends when its preferences, its code or its exposure change", async ({ home }) => {
  const { open, go, fail } = await start(home);
  let handle = await open("1");
  home.setPreferences({ unrelated: { key: "new" } });
  expect(await go(handle)).toBe("0");
  home.setPreferences({ a: { key: "new" } });
  expect(await fail(handle, "Add")).toMatch(/preferences have changed\), so no step ran/);

  handle = await open("2");
  home.write(home.extension("a", "counter.js"), `${home.read(home.extension("a", "counter.js"))}\n`);
  expect(await fail(handle, "Add")).toMatch(/extension has changed/);

  handle = await open("3");
  await home.cli(["disable", "a/counter"]);
  expect(await fail(handle, "Add")).toMatch(/turned off/);
  await appears(home, "closed3");
  await home.cli(["enable", "a/counter"]);
  expect(await fail(handle, "Add")).toMatch(/expired/);
});

test("a waiting view cannot prompt or type, and what it learned stays secret", async ({ home }) => {
  const elicit = vi.fn(() => "accept");
  const { client, open, go } = await start(home, { elicit });
  const handle = await open();
  await go(handle, "Store", "Ask Later");
  home.write(home.path("ask"), "");
  await appears(home, "asked");
  const { text, notes } = await call(client, "a/cmd_counter", { handle });
  expect([JSON.parse(text).markdown, elicit.mock.calls, home.mac.calls("osascript")]).toEqual([
    "0 answer false",
    [],
    [],
  ]);
  expect(notes).toEqual([
    expect.stringMatching(/between calls: Later/),
    expect.stringMatching(/not typed.*: late/),
    expect.stringMatching(/^Changes: Wrote .*asked$/),
  ]);
  expect(await go(handle, "Ask", "Reveal")).toBe("100 [redacted]");
});

test.for([
  ["Crash Later", "crash", /crashed.*JSON/],
  ["Grow Later", "grow", /out of memory/],
])("a waiting view that fails costs only itself: %s", async ([action, trigger, cause], { home }) => {
  const { client, open, go } = await start(home);
  const [handle, other] = [await open(), await open("2")];
  await go(handle, action);
  home.write(home.path(trigger), "");
  // With another command, the handle is only looked up, and the view goes on waiting.
  const isOver = async () => /expired/.test(await refusal(client, "a/cmd_other", { handle }));
  await vi.waitUntil(isOver, { timeout: 30_000, interval: 100 });
  expect((await call(client, "a/cmd_counter", { handle })).text).toMatch(cause);
  expect(await go(other, "Add")).toBe("1");
});

test("a waiting view gets valid tokens, leaves a refresh to calls, and ends with a sign-out", async ({ home }) => {
  const poll = () => {
    const [markdown, show] = React.useState("");
    React.useEffect(() => {
      const client = new api.OAuth.PKCEClient({ providerName: "P", providerId: "p" });
      const look = async () => {
        require("fs").writeFileSync(`${process.env.HOME}/asked`, "");
        const tokens = await client.getTokens();
        require("fs").writeFileSync(`${process.env.HOME}/${tokens.isExpired() ? "expired" : tokens.scope}`, "");
        show(tokens.scope);
      };
      const watcher = require("fs").watch(`${process.env.HOME}/inbox`, look).unref();
      return () => watcher.close();
    }, []);
    return React.createElement(api.Detail, { markdown });
  };
  const store = async ({ scope, expiresIn }) => {
    const client = new api.OAuth.PKCEClient({ providerName: "P", providerId: "p" });
    await client.getTokens();
    await (scope
      ? client.setTokens({ accessToken: "access", refreshToken: "again", scope, expiresIn })
      : client.removeTokens());
  };
  const trigger = () => home.write(home.path("inbox", "mail"), "");
  trigger();
  const client = await withCommands(home, { poll }, { tools: { store } }).stdio();
  await call(client, "a/store", { scope: "first" });
  const { handle } = await result(client, "a/cmd_poll");
  trigger();
  await appears(home, "first");

  await call(client, "a/store", { scope: "old", expiresIn: 1 });
  rmSync(home.path("asked"));
  trigger();
  await appears(home, "asked");
  expect(await call(client, "a/store", { scope: "second" })).toMatchObject({ isError: false });
  expect((await result(client, "a/cmd_poll", { handle })).markdown).toBe("second");
  expect(existsSync(home.path("expired"))).toBe(false);

  await call(client, "a/store");
  expect(await refusal(client, "a/cmd_poll", { handle })).toMatch(/signed out/);
});

test("a view does not write its old list over what another call has added", async ({ home }) => {
  const list = () => {
    const [markdown, show] = React.useState("");
    React.useEffect(() => void api.LocalStorage.getItem("list").then((stored = "") => show(stored)), []);
    const onAction = () =>
      api.LocalStorage.setItem("list", `${markdown}x`).then(
        () => show(`${markdown}x`),
        () => {},
      );
    const actions = React.createElement(
      api.ActionPanel,
      null,
      React.createElement(api.Action, { title: "Add", onAction }),
    );
    return React.createElement(api.Detail, { markdown, actions });
  };
  const { client, open, go, fail } = driving(
    await withCommands(home, { counter: { ...COMMANDS.counter, run: list } }).stdio(),
  );
  const handle = await open();
  expect([await go(handle, "Add", "Add"), await go(undefined, "Add")]).toEqual(["xx", "xxx"]);
  expect((await call(client, "a/cmd_counter", { handle })).notes.join()).toMatch(/out of date/);
  expect(await go(undefined, "Add")).toBe("xxxx");
  expect(await fail(handle, "Add")).toMatch(/was not saved/);
  expect(await go()).toBe("xxxx");
});

test("cancelling a step ends its view, and cancelling a call that waits its turn does not", async ({ home }) => {
  const { client, open, fail } = await start(home);
  const handle = await open();
  const send = (action) => {
    const cancelling = new AbortController();
    call(client, "a/cmd_counter", { handle, steps: steps(action) }, { signal: cancelling.signal }).catch(() => {});
    return cancelling;
  };
  const hanging = send("Hang");
  await appears(home, "hanging");
  send("Add").abort();
  const queued = fail(handle, "Add");
  await client.ping();
  expect(existsSync(home.path("closed"))).toBe(false);
  hanging.abort();
  expect(await queued).toMatch(/stopped midway.*so no step ran/);
});

test("a view that cannot be used again gives no handle", async ({ home }) => {
  withCommands(home, { ...COMMANDS, blank: () => null });
  const run = (input) => home.cli(["call", "a", "cmd_counter", "--input", JSON.stringify(input)]);
  expect(JSON.parse((await run({})).stdout)).not.toHaveProperty("handle");
  expect((await run({ steps: steps("Throw") })).stderr).not.toMatch(/handle/);
  expect((await run({ handle: "v0" })).stderr).toMatch(/no step ran/);
  expect(await result(await home.stdio(), "a/cmd_blank")).toEqual({ view: "none" });
});
