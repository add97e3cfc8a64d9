import { chmodSync, readdirSync } from "node:fs";
import { call, expect, modeOf, refusal, result, test } from "../../support/fixtures.mjs";
import { installRayBridge } from "../../support/raycast-app.mjs";

const DEEPLINK = "raycast://extensions/raybridge/raybridge/lend-apis?launchType=background";

const TOOLS = {
  access: () => ["AI", "BrowserExtension", "WindowManagement"].map((name) => api.environment.canAccess(api[name])),
  ask: ({ prompt }) => api.AI.ask(prompt),
  everything: async () => {
    const chunks = [];
    const answer = api.AI.ask("hello", { creativity: "low", model: "a-newer-model" });
    answer.on("data", (chunk) => chunks.push(chunk));
    const { BrowserExtension: browser, WindowManagement: windows } = api;
    const answers = await Promise.all([
      answer,
      browser.getTabs(),
      browser.getContent({ format: "markdown" }),
      windows.getActiveWindow(),
      windows.getDesktops(),
      windows.getWindowsOnActiveDesktop(),
      windows.setWindowBounds({ id: "w", bounds: { size: { width: 9 } } }),
    ]);
    return [chunks, ...answers, await api.getSelectedText()];
  },
  abort: () => {
    const controller = new AbortController();
    const answer = api.AI.ask("ponder", { signal: controller.signal });
    answer.on("data", () => controller.abort());
    return answer.catch(({ name }) => [name]);
  },
};

/** Raycast's stand-in, which runs the command for each deeplink, though only once at a time. */
async function setUp(home, { tools = TOOLS, commands = {}, isOn = true, answers = true } = {}) {
  home.invent("a", tools, { commands }).setTools({ extensions: { a: { commands: Object.keys(commands) } } });
  const raycast = await installRayBridge(home);
  raycast.preferences.lendApis ||= isOn;
  await raycast.run("manage-extensions");

  let handled = 0;
  let running;
  const timer = setInterval(() => {
    const opened = home.mac.calls("open").length;
    if (answers && opened > handled)
      running ??= raycast.run("lend-apis", { launchType: "background" }).finally(() => (running = undefined));
    handled = opened;
  }, 20);
  home.onRemove(() => (clearInterval(timer), running));
  return { raycast, client: await home.stdio() };
}

test("lending is off until the user turns it on, and canAccess follows Raycast", async ({ home }) => {
  const { raycast, client } = await setUp(home, { isOn: false });
  expect(await result(client, "a/access")).toEqual([false, false, false]);
  expect(await refusal(client, "a/ask", { prompt: "hi" })).toMatch(
    /^AI.ask is not available through RayBridge: .*is off/,
  );

  raycast.preferences.lendApis = true;
  await raycast.run("lend-apis", { hasPro: false, context: { name: "getSelectedText", args: [] } });
  expect(await result(client, "a/access")).toEqual([false, true, true]);
  expect(await refusal(client, "a/ask", { prompt: "hi" })).toContain("does not give this user access");
  expect(home.mac.calls("open")).toEqual([]);

  await raycast.run("manage-extensions");
  expect(await result(client, "a/access")).toEqual([true, true, true]);
  // The server has not heard of this yet, but the command has.
  raycast.preferences.lendApis = false;
  expect(await refusal(client, "a/ask", { prompt: "hi" })).toContain("is off");
  expect([await result(client, "a/access"), raycast.all("lent")]).toEqual([[false, false, false], []]);
});

test("every function is carried out once in Raycast, with its arguments, stream and errors", async ({ home }) => {
  const { raycast, client } = await setUp(home);
  expect(await result(client, "a/everything")).toEqual([
    ["Re: ", "hello"],
    "Re: hello",
    [{ id: 1 }],
    "The page",
    { id: "w" },
    [{ id: "d" }],
    [{ id: "w" }],
    null,
    "Selected on the Mac",
  ]);
  await expect.poll(() => raycast.all("lent")).toHaveLength(8);
  expect(raycast.all("lent")).toEqual(
    expect.arrayContaining([
      ["ask", "hello", { creativity: "low", model: "a-newer-model" }],
      ["getContent", { format: "markdown" }],
      ["setWindowBounds", { id: "w", bounds: { size: { width: 9 } } }],
    ]),
  );
  expect(home.mac.calls("open")[0]).toEqual(["-g", DEEPLINK]);

  expect(await refusal(client, "a/ask", { prompt: "too much" })).toBe("You have used up your quota");
  expect(await refusal(client, "a/ask", { prompt: 7 })).toContain("invalid argument");
  expect(await result(client, "a/abort")).toEqual(["AbortError"]);
  await expect.poll(() => raycast.all("lent").at(-1)).toEqual(["aborted"]);
  expect(await refusal(client, "a/ask", { prompt: "quit" })).toBe("Raycast stopped before it had answered AI.ask.");
  expect(readdirSync(home.config("state")).filter((name) => name.endsWith(".loan"))).toEqual([]);
});

test("with no answer the error stands, and a late command finds no work", async ({ home }) => {
  const { raycast, client } = await setUp(home, { answers: false });
  chmodSync(home.config("state"), 0o777);
  expect(await refusal(client, "a/ask", { prompt: "hi" })).toMatch(
    /is not available through RayBridge: .*did not answer/,
  );
  await raycast.run("lend-apis", { launchType: "background" });
  expect([raycast.all("lent"), modeOf(home.config("state"))]).toEqual([[], 0o700]);
});

test("given text wins, and neither a waiting view nor a sign-in borrows", async ({ home }) => {
  const selected = { mode: "no-view", run: async () => api.showHUD(await api.getSelectedText()) };
  const later = () => {
    React.useEffect(() => {
      const { existsSync, writeFileSync } = require("fs");
      const timer = setInterval(() => {
        if (!existsSync(`${process.env.HOME}/go`)) return;
        clearInterval(timer);
        api.AI.ask("later").catch(({ message }) => writeFileSync(`${process.env.HOME}/told`, message));
      }, 20).unref();
    }, []);
    return React.createElement(api.Detail, { markdown: "Waiting" });
  };
  const signing = async () => {
    await api.AI.ask("first");
    await new api.OAuth.PKCEClient({}).authorizationRequest({});
  };
  const { raycast, client } = await setUp(home, { tools: { signing }, commands: { selected, later } });

  expect((await call(client, "a/cmd_selected", { text: "Given" })).notes).toEqual(["HUD: Given"]);
  await result(client, "a/cmd_later");
  home.write(home.path("go"), "");
  await expect.poll(() => home.read(home.path("told"))).toContain("between calls");
  await raycast.run("toggle-server");
  await raycast.run("manage-extensions", { steps: [{ item: "a", action: "Sign In" }] });
  expect(raycast.all("failure")).toEqual([
    expect.stringContaining("nothing is borrowed from Raycast while signing in"),
  ]);
  expect([home.mac.calls("open"), raycast.all("lent")]).toEqual([[], []]);

  expect((await call(client, "a/cmd_selected")).notes).toEqual(["HUD: Selected on the Mac"]);
});
