import { call, expect, filesIn, modeOf, result, test } from "../../support/fixtures.mjs";

const set = ({ key, value }) => void api.LocalStorage.setItem(key, value);
const get = async ({ key }) => [await api.LocalStorage.getItem(key)];
const all = async () => Object.entries(await api.LocalStorage.allItems());

test("LocalStorage keeps any key and each value's type, for its extension alone", async ({ home }) => {
  const client = await home.invent("a", { set, all, get }).invent("b", { all }).stdio();
  const items = [
    ["", 0],
    ["../up", "1"],
    ["__proto__", false],
    ["K", 1.5],
    ["k", ""],
    ["x".repeat(5000), true],
    ["\ud800", "🙂"],
  ];
  for (const [key, value] of items) await call(client, "a/set", { key, value });
  expect(new Map(await result(client, "a/all"))).toEqual(
    new Map(items.map(([key, value]) => [key.toWellFormed(), value])),
  );
  expect(await result(client, "a/get", { key: "\ud800" })).toEqual(["🙂"]);
  expect(await result(client, "b/all")).toEqual([]);
  expect(new Set(filesIn(home.config("data")).map(modeOf))).toEqual(new Set([0o600]));
});

test("LocalStorage removes and clears", async ({ home }) => {
  const run = async () => {
    const { setItem, getItem, removeItem, clear, allItems } = api.LocalStorage;
    await Promise.all([setItem("a", 1), setItem("b", Infinity), removeItem("a"), removeItem("absent")]);
    const before = [await getItem("a"), await getItem("b")].map(String);
    await clear();
    return [before, await allItems()];
  };
  expect(await result(await home.invent("a", { run }).stdio(), "a/run")).toEqual([["undefined", "Infinity"], {}]);
});

test("two bridges writing at once lose nothing, even when both are killed", async ({ home }) => {
  home.invent("a", { set, all });
  const clients = await Promise.all([home.stdio(), home.stdio()]);
  await Promise.all(
    Array.from({ length: 60 }, (_, value) => call(clients[value % 2], "a/set", { key: `k${value}`, value })),
  );
  clients.forEach((client) => process.kill(client.transport.pid, "SIGKILL"));
  expect(await result(await home.stdio(), "a/all")).toHaveLength(60);
});

test("Cache has namespaces and subscribers", async ({ home }) => {
  const run = () => {
    const [cache, other] = [new api.Cache(), new api.Cache({ namespace: "../other" })];
    const { subscribe } = cache;
    const heard = [];
    const unsubscribe = subscribe((key, data) => heard.push(`${key}=${data}`));
    const wasEmpty = cache.isEmpty;
    cache.set("a", "");
    other.set("a", "theirs");
    const facts = [wasEmpty, cache.isEmpty, cache.get("a"), cache.remove("a"), cache.remove("a")];
    cache.clear();
    cache.clear({ notifySubscribers: false });
    unsubscribe();
    cache.set("b", "unheard");
    return { facts, heard, theirs: other.get("a"), capacity: api.Cache.DEFAULT_CAPACITY };
  };
  expect(await result(await home.invent("a", { run }).stdio(), "a/run")).toEqual({
    facts: [true, false, "", true, false],
    heard: ["a=", "a=undefined", "undefined=undefined"],
    theirs: "theirs",
    capacity: 10 * 1024 * 1024,
  });
});

test("Cache drops the least recently used, across processes, and `has` is no use", async ({ home }) => {
  const fill = () => {
    const cache = new api.Cache({ capacity: 30 });
    for (const key of "abc") cache.set(key, key.repeat(10));
    return [cache.get("a"), cache.has("b")];
  };
  const overflow = () => {
    const cache = new api.Cache({ capacity: 30 });
    cache.set("d", "d".repeat(10));
    return [..."abcd"].filter((key) => cache.has(key)).join("");
  };
  await home.invent("a", { fill, overflow }).cli(["call", "a", "fill"]);
  expect((await home.cli(["call", "a", "overflow"])).stdout).toBe("acd");
});

/** Reads, waits until another call has read too, and writes. It hides any error. */
async function rewrite({ listsAll, add }) {
  const fs = require("fs");
  const stored = listsAll ? (await api.LocalStorage.allItems()).item : await api.LocalStorage.getItem("item");
  fs.appendFileSync(`${process.env.HOME}/readers`, "x");
  while (fs.readFileSync(`${process.env.HOME}/readers`).length < 2) await new Promise((done) => setTimeout(done, 5));
  api.LocalStorage.setItem("item", (stored ?? "") + add).catch(() => {});
  return "Saved";
}

test.for([
  ["an item", { before: "0", adds: "ab" }],
  ["an item to the same value", { before: "0", adds: "aa" }],
  ["an item that a listing did not have", { before: "", adds: "ab", listsAll: true }],
])("of two tools that read and rewrite %s, the loser fails", async ([, { before, adds, listsAll }], { home }) => {
  home.invent("a", { rewrite, set, get });
  const clients = await Promise.all([home.stdio(), home.stdio()]);
  if (before) await call(clients[0], "a/set", { key: "item", value: before });
  const outcomes = await Promise.all(
    clients.map((client, index) => call(client, "a/rewrite", { add: adds[index], listsAll })),
  );
  const winner = outcomes.findIndex(({ isError }) => !isError);
  expect(outcomes[1 - winner]).toMatchObject({ isError: true, text: expect.stringMatching(/was not saved/) });
  expect(await result(clients[0], "a/get", { key: "item" })).toEqual([before + adds[winner]]);
});

test("a command may write over what a command that it launched has changed", async ({ home }) => {
  const save = async () => {
    await api.LocalStorage.getItem("item");
    await api.launchCommand({ name: "refresh", type: "background" });
    await api.LocalStorage.setItem("item", "saved");
  };
  const commands = { refresh: { mode: "no-view", run: () => api.LocalStorage.setItem("item", "refreshed") } };
  home.invent("a", { save, get }, { commands }).setTools({ extensions: { a: { commands: ["refresh"] } } });
  const client = await home.stdio();
  await call(client, "a/save");
  expect(await result(client, "a/get", { key: "item" })).toEqual(["saved"]);
});
