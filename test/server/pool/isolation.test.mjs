import { join } from "node:path";
import { call, expect, filesIn, refusal, result, test } from "../../support/fixtures.mjs";

test("overlapping calls see only their own preferences", async ({ home }) => {
  const read = async () => {
    await new Promise((resolve) => setTimeout(resolve, 50));
    return api.getPreferenceValues();
  };
  home
    .invent("a", { read })
    .invent("b", { read })
    .setPreferences({ a: { token: "A" }, b: { token: "B" } });
  const client = await home.stdio();
  const seen = await Promise.all([..."ababab"].map((name) => result(client, `${name}/read`)));
  expect(seen).toEqual([..."ABABAB"].map((token) => ({ token })));
});

test("globals and the environment stay in their extension, and the bridge's secrets stay out", async ({ home }) => {
  const mark = () => void (globalThis.mark = process.env.MARK = "set");
  const look = () => ({
    mark: globalThis.mark,
    env: process.env,
    child: String(require("child_process").execSync("env")),
  });
  home.invent("a", { mark, look }).invent("b", { look });
  const client = await home.stdio({ env: { MCP_API_KEY: "key-of-the-bridge", OTHER_SECRET: "from-the-shell" } });
  await call(client, "a/mark");
  const seen = await result(client, "b/look");
  expect(seen.env.HOME).toBe(home.folder);
  expect(JSON.stringify(seen)).not.toMatch(/"mark"|MARK|key-of-the-bridge|from-the-shell/);
});

test("what one call does to process.env is gone in the next", async ({ home }) => {
  const change = () => {
    const seen = [require("worker_threads").threadId, { ...process.env }];
    Object.assign(process.env, { ADDED: "1", PATH: "/changed" });
    delete process.env.HOME;
    process.env = { REPLACED: "1" };
    return seen;
  };
  const client = await home.invent("a", { change }).stdio();
  const first = await result(client, "a/change");
  await expect.poll(() => result(client, "a/change")).toEqual(first);
});

test("a worker is reused, and module state is fresh all the same", async ({ home }) => {
  const thread = `(() => { let calls = 0; return () => [require("worker_threads").threadId, ++calls]; })()`;
  const client = await home.invent("a", { thread }).stdio();
  const [id] = await result(client, "a/thread");
  await expect.poll(() => result(client, "a/thread")).toEqual([id, 1]);
});

test("work that a tool did not await gets a grace", async ({ home }) => {
  home.invent("a", {
    later: () => void setTimeout(() => api.LocalStorage.setItem("late", 1), 200),
    read: () => api.LocalStorage.allItems(),
  });
  await home.cli(["call", "a", "later"]);
  expect((await home.cli(["call", "a", "read"])).stdout).toBe('{"late":1}');
});

test("results are text as it is, compact JSON, or a plain success", async ({ home }) => {
  const client = await home
    .invent("a", { text: () => ' "x"\n', json: () => ({ a: [1n, null] }), nothing: () => {} })
    .stdio();
  const results = await Promise.all(["text", "json", "nothing"].map((tool) => call(client, `a/${tool}`)));
  expect(results).toEqual([' "x"\n', '{"a":["1",null]}', "Done."].map((text) => ({ text, notes: [], isError: false })));
});

test("a large bundle runs from its stored code, with React, import() and an optional package", async ({ home }) => {
  const padding = `/* ${"x".repeat(50_000)} */`;
  const optional = `() => { ${padding} try { require("absent"); } catch { return React.version; } }`;
  home.invent("a", { optional, dynamic: `async () => { ${padding} return (await import("node:path")).sep; }` });
  for (let process = 0; process < 2; process++) {
    expect((await home.cli(["call", "a", "optional"])).stdout).toMatch(/^19\./);
    expect((await home.cli(["call", "a", "dynamic"])).stdout).toBe("/");
  }
  expect(filesIn(home.config("data", "a", "code"))).not.toEqual([]);

  home.invent("a", { optional: optional.replace("React.version", '"same length"') });
  expect((await home.cli(["call", "a", "optional"])).stdout).toBe("same length");
});

test("tools run without the renderer", async ({ home }) => {
  home.install("raybridge", "notes").setTools({ extensions: { notes: { commands: ["colors"] } } });
  const bundle = home.extension("raybridge", "assets", "bridge");
  const program = join(bundle, "worker-program.cjs");
  home.write(program, home.read(program).replaceAll(".supportsMutation", ".absent.sabotaged"));
  const client = await home.stdio({ args: [join(bundle, "raybridge.mjs"), "serve"] });
  expect(await result(client, "notes/search-notes")).toEqual([]);
  expect(await refusal(client, "notes/cmd_colors")).toContain("sabotaged");
});

test("the log has names, outcomes and durations, and no input, result or error text", async ({ home }) => {
  const client = await home
    .invent("a", { echo: (input) => input, fail: ({ text }) => Promise.reject(new Error(text)) })
    .stdio();
  for (const tool of ["echo", "fail", "PRIVATE"]) await call(client, `a/${tool}`, { text: "PRIVATE" });
  await expect.poll(client.log).toMatch(/a\/echo ok in \d+ ms\n.*a\/fail failed in \d+ ms\n.*refused/);
  expect(client.log()).not.toContain("PRIVATE");
});
