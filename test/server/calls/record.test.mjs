/* global h, url, send */
import { noView } from "../../support/commands.mjs";
import { call, expect, filesIn, modeOf, test } from "../../support/fixtures.mjs";
import { historyOf, setUp } from "../approval/asking.mjs";

const written = (home) => filesIn(home.config("history")).map(home.read).join("");

test("each call is on record with its input, actions, effects, answers and outcome", async ({ home }) => {
  const list = () => {
    const onAction = async () => (await fetch(`${url}/broken?page=2`), await send("/close", { body: "the body" }));
    const actions = h(api.ActionPanel, {}, h(api.Action, { title: "Close", onAction }));
    return h(api.List, {}, h(api.List.Item, { title: "Bug", actions }));
  };
  const tools = { read: () => "the result", off: () => 1 };
  const {
    client,
    user,
    url: address,
  } = await setUp(home, { tools, commands: { list }, settings: { tools: ["read"] } });
  const input = { steps: [{ item: "Bug", action: "Close" }] };
  user.answers = ["accept", "decline", "cancel"];
  await call(client, "a/read", { query: "bugs" });
  for (let times = 0; times < 3; times++) await call(client, "a/cmd_list", input);
  await call(client, "a/off", { id: 1 });

  const calls = await historyOf(home);
  expect(calls.map(({ outcome }) => outcome)).toEqual(["refused", "unanswered", "declined", "ok", "ok"]);
  expect([calls[0].input, calls[4].input]).toEqual([{ id: 1 }, { query: "bugs" }]);
  expect(calls[3]).toMatchObject({
    client: "default",
    extension: "a",
    tool: "cmd_list",
    input,
    actions: [{ action: "Close", item: "Bug" }],
    effects: [
      { text: `Sent GET ${address}/broken`, isChange: false, failure: "status 503" },
      { text: `Sent POST ${address}/close`, isChange: true },
    ],
    questions: [
      {
        text: `Allow "Close" to make changes? The first is: Send POST ${address}/close`,
        action: "Close",
        answer: "once",
      },
    ],
  });
  expect(calls[2].effects).toHaveLength(1);
  expect(written(home)).not.toMatch(/the result|the body|page=2/);
  expect(filesIn(home.config("history")).map(modeOf)).toEqual([0o600]);
  expect((await home.cli(["history"])).stdout).toContain(`    Change: Sent POST ${address}/close`);
  expect(await historyOf(home, "--client", "other")).toEqual([]);

  await home.cli(["history", "--off", "--clear"]);
  await call(client, "a/read");
  expect(await historyOf(home)).toEqual([]);
  await home.cli(["history", "--on"]);
  await call(client, "a/read");
  expect(await historyOf(home)).toHaveLength(1);
});

test("it holds no password, concealed text, known secret or query string, whether or not the call ran", async ({
  home,
}) => {
  const form = () => {
    const actions = h(api.ActionPanel, {}, h(api.Action.SubmitForm, { title: "Save", onSubmit: () => {} }));
    return h(api.Form, { actions }, h(api.Form.TextField, { id: "user" }), h(api.Form.PasswordField, { id: "word" }));
  };
  const copy = noView(async () => api.Clipboard.copy(await api.Clipboard.readText(), { concealed: true }), {
    arguments: [{ name: "code", type: "password" }],
  });
  const shell = ({ line }) => void require("node:child_process").execSync(line);
  home.setPreferences({ a: { pin: "SECRET-known" } });
  const manifest = { preferences: [{ name: "pin", type: "password" }] };
  const { client, user } = await setUp(home, { tools: { shell }, commands: { form, copy }, manifest });
  const fill = { values: { user: "ann", word: "SECRET-field" }, action: "Save" };
  user.answers = ["accept"];

  await call(client, "a/cmd_form", { steps: [fill] });
  await call(client, "a/cmd_form", { steps: [{ action: "Missing" }, fill] });
  await call(client, "a/cmd_form", { handle: "v0", steps: [fill], text: "SECRET-known" });
  await call(client, "a/cmd_form", JSON.stringify({ steps: JSON.stringify([fill]), limit: "many" }));
  await call(client, "a/cmd_copy", { text: "SECRET-text", arguments: { code: "SECRET-argument" } });
  await call(client, "a/cmd_copy", { arguments: { code: "SECRET-argument" }, files: ["nowhere"] });
  await call(client, "a/shell", { line: "echo SECRET-known 'https://example.com/a?q=SECRET-query'" });
  await call(client, "a/SECRET-name", { value: "SECRET-known" });

  const calls = await historyOf(home);
  expect(written(home)).not.toContain("SECRET");
  expect(calls.at(-1).input.steps[0].values).toEqual({ user: "ann", word: "[redacted]" });
  expect(calls.find(({ tool }) => tool === "shell").effects[0].text).toBe(
    "Ran: echo [redacted] 'https://example.com/a?…'",
  );
});

test("a call that a kill cuts short is on record as unfinished, and one that ends leaves no draft", async ({
  home,
}) => {
  const run = noView(async () => {
    await send("/change");
    await fetch(`${url}/patience`);
    await api.Clipboard.copy(await api.Clipboard.readText(), { concealed: true });
  });
  const { client, readSlowly } = await setUp(home, { commands: { run }, level: "ask" });
  const untilChanged = () => expect.poll(() => written(home), { timeout: 20_000 }).toMatch(/\/change.*"unfinished"/);
  const first = call(client, "a/cmd_run", { text: "SECRET" });
  await untilChanged();
  await Promise.all([readSlowly(), first]);
  expect(filesIn(home.config("history"))).toHaveLength(1);

  const second = call(client, "a/cmd_run", { text: "SECRET" }).catch(() => {});
  await untilChanged();
  process.kill(client.transport.pid, "SIGKILL");
  await second;
  const calls = await historyOf(home);
  expect(calls.map(({ outcome }) => outcome)).toEqual(["unfinished", "ok"]);
  expect(calls[0].effects[0]).toMatchObject({ text: expect.stringMatching(/^Sent POST \S+change$/), isChange: true });
  expect(written(home)).not.toContain("SECRET");
  await home.cli(["history", "--clear"]);
  expect(filesIn(home.config("history"))).toEqual([]);
});

test("a history that cannot be written fails no call", async ({ home }) => {
  home.write(home.config("history"), "a file in the folder's place");
  const { client } = await setUp(home, { tools: { one: () => 1 } });
  for (let times = 0; times < 2; times++) expect((await call(client, "a/one")).text).toBe("1");
  await expect.poll(() => client.log().match(/The history is missing calls/g)).toHaveLength(1);
});

test("a failure is named where a view is empty or an error is vague, and only there", async ({ home }) => {
  const list = ({ arguments: { title } }) => {
    const [isLoading, setLoading] = React.useState(true);
    React.useEffect(() => void fetch(`${url}/broken?key=1`).then(() => setLoading(false)), []);
    return h(api.List, { isLoading }, title && h(api.List.Item, { title }));
  };
  const fail = async ({ words }) => (await fetch(`${url}/broken`), Promise.reject(new Error(words)));
  const commands = { list: { run: list, arguments: [{ name: "title", type: "text" }] } };
  const { client, url: address } = await setUp(home, { tools: { fail }, commands, level: "ask" });
  const notesOf = async (...args) => (await call(client, ...args)).notes.filter((note) => note.includes("failed"));
  const failure = `Send GET ${address}/broken (failed: status 503)`;
  expect(await notesOf("a/cmd_list")).toEqual([`The view may be empty because of this: ${failure}`]);
  expect(await notesOf("a/cmd_list", { arguments: { title: "Row" } })).toEqual([]);
  expect(await notesOf("a/fail", { words: "Oops" })).toEqual([`This may be why: ${failure}`]);
  expect(await notesOf("a/fail", { words: "Request failed with 503" })).toEqual([`This may be why: ${failure}`]);
  expect(await notesOf("a/fail", { words: `${address}/broken said 503` })).toEqual([]);
});
