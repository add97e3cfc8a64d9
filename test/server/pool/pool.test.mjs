import { call, expect, result, test } from "../../support/fixtures.mjs";

function installMany(home, count, tools) {
  const names = Array.from({ length: count }, (_, index) => `app${index}`);
  names.forEach((name) => home.invent(name, tools));
  return names;
}

test("calls beyond the queue are refused, and those in it all run", async ({ home }) => {
  const run = async () => {
    while (!require("fs").existsSync(`${process.env.HOME}/go`)) await new Promise((resolve) => setTimeout(resolve, 20));
  };
  const client = await home.invent("gate", { run }).stdio();
  const calls = Array.from({ length: 8 + 200 + 1 }, () => call(client, "gate/run"));
  expect((await Promise.race(calls)).text).toMatch(/busy: 200 calls are waiting/);
  home.write(home.path("go"), "");
  expect((await Promise.all(calls)).filter(({ isError }) => isError)).toHaveLength(1);
});

test("more extensions than workers take turns", async ({ home }) => {
  const names = installMany(home, 16, { name: () => api.environment.extensionName });
  const client = await home.stdio();
  expect((await Promise.all(names.map((name) => call(client, `${name}/name`)))).map(({ text }) => text)).toEqual(names);
});

test("busy extensions keep their workers in a full pool", async ({ home }) => {
  const thread = () => new Promise((resolve) => setTimeout(resolve, 20, require("worker_threads").threadId));
  const names = installMany(home, 4, { thread });
  const client = await home.stdio();
  const calls = Array.from({ length: 160 }, (_, index) => result(client, `${names[index % 4]}/thread`));
  expect(new Set(await Promise.all(calls)).size).toBeLessThan(30);
});

test("idle workers make room for calls that must overlap", async ({ home }) => {
  const meet = async ({ name }) => {
    await api.LocalStorage.setItem(name, true);
    while (Object.keys(await api.LocalStorage.allItems()).length < 2) await new Promise((go) => setTimeout(go, 20));
    return "met";
  };
  const names = installMany(home, 12, { meet, quick: () => 1 });
  const client = await home.stdio();
  await Promise.all(names.map((name) => result(client, `${name}/quick`)));
  const replies = await Promise.all(["a", "b"].map((name) => call(client, "app0/meet", { name })));
  expect(replies.map(({ text }) => text)).toEqual(["met", "met"]);
});
