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
