import { existsSync } from "node:fs";
import { noView, withCommands } from "../../support/commands.mjs";
import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";

/** Launches what its text says, and swallows any error. */
const launcher = noView(async () => {
  const options = JSON.parse(await api.Clipboard.readText());
  const context = { when: new Date(0), bytes: Buffer.from("é"), list: [1] };
  await api.launchCommand({ type: "userInitiated", context, ...options }).catch(() => {});
});

const mark = noView(async ({ launchType }) => {
  require("fs").appendFileSync(`${process.env.HOME}/marks`, `${launchType} ${api.environment.launchType};`);
  await api.showHUD("Marked");
});

function target({ arguments: { word }, launchContext: { when, bytes, list } = {}, fallbackText }) {
  const [count, setCount] = React.useState(0);
  const action = (title, onAction) => React.createElement(api.Action, { title, onAction });
  const launch = (name) => () => api.launchCommand({ name, type: "userInitiated", arguments: { word: "inner" } });
  return React.createElement(api.Detail, {
    markdown: [count, word, when?.getTime(), bytes?.toString(), list, fallbackText].join(" ").trim(),
    actions: React.createElement(
      api.ActionPanel,
      null,
      action("Add", () => setCount(count + 1)),
      action("Again", launch("target")),
      action("Mark", launch("mark")),
    ),
  });
}

const COMMANDS = {
  launcher,
  mark,
  hidden: mark,
  target: { run: target, arguments: [{ name: "word", required: true }] },
  broken: noView(() => api.showToast({ style: api.Toast.Style.Failure, title: "No luck" })),
  loop: noView(() => api.launchCommand({ name: "loop", type: "userInitiated" })),
};
const launch = (client, options) => call(client, "a/cmd_launcher", { text: JSON.stringify(options) });

test("a launched view is the result, takes the remaining steps, and stays live", async ({ home }) => {
  const client = await withCommands(home, COMMANDS).stdio();
  const { text, notes } = await launch(client, { name: "target", arguments: { word: "hi" }, fallbackText: "typed" });
  const { handle, markdown } = JSON.parse(text);
  expect([markdown, notes]).toEqual(["0 hi 0 é 1 typed", [expect.stringMatching(/^Launched a\/cmd_target/)]]);

  const steps = (...actions) => ({ handle, steps: actions.map((action) => ({ action })) });
  const marked = await call(client, "a/cmd_target", steps("Mark", "Add"));
  expect([JSON.parse(marked.text).markdown, marked.notes]).toEqual([
    "1 hi 0 é 1 typed",
    ["Launched a/cmd_mark.", "HUD: Marked", expect.stringMatching(/^Changes: Wrote .*marks$/)],
  ]);
  const error = await refusal(client, "a/cmd_target", steps("Add", "Again", "Add", "Absent"));
  expect(error).toMatch(/^Step 4 failed/);
  expect((await result(client, "a/cmd_target", { handle: /"handle": "(\w+)"/.exec(error)[1] })).markdown).toBe(
    "1 inner",
  );
});

test("what may not run does not, and is reported although the error is caught", async ({ home }) => {
  withCommands(home, { mark }, { name: "b", author: "someone" });
  const client = await withCommands(home, COMMANDS, { off: ["hidden"] }).stdio();
  const told = async (options) => (await launch(client, options)).notes.join();
  expect(await told({ name: "hidden" })).toMatch(/did not run a\/hidden.*turned off/);
  expect(await told({ name: "target" })).toMatch(/"arguments.word" is required/);
  expect(await told({ name: "mark", extensionName: "b", ownerOrAuthorName: "raycast" })).toMatch(/not by raycast/);
  expect(await told({ name: "x", extensionName: "snippets", ownerOrAuthorName: "raycast" })).toMatch(
    /built into Raycast/,
  );
  expect(await told({ name: "broken" })).toMatch(/failed: No luck/);
  expect(existsSync(home.path("marks"))).toBe(false);
  expect(await told({ name: "mark", extensionName: "b", ownerOrAuthorName: "someone" })).toMatch(/HUD: Marked/);
  expect(await refusal(client, "a/cmd_loop")).toMatch(/at most 4 deep/);
});

test("a launch stays within the client's share", async ({ home }) => {
  const { url } = await withCommands(home, COMMANDS).serveHttp();
  const { stdout } = await home.cli(["clients", "add", "narrow", "--only", "a/cmd_launcher", "--json"]);
  const client = await home.http(url, { headers: { Authorization: `Bearer ${JSON.parse(stdout).key}` } });
  expect((await launch(client, { name: "mark" })).notes.join()).toMatch(/did not run a\/mark/);
  expect(existsSync(home.path("marks"))).toBe(false);
});

test("a background launch runs if it may, and is only a note if not", async ({ home }) => {
  const save = ({ name }) => (api.launchCommand({ name, type: api.LaunchType.Background }), "saved");
  const client = await withCommands(home, COMMANDS, { off: ["hidden"], tools: { save } }).stdio();
  expect(await call(client, "a/save", { name: "hidden" })).toEqual({
    text: "saved",
    isError: false,
    notes: [expect.stringMatching(/background.*turned off/)],
  });
  // More at once than an extension has workers.
  const saves = await Promise.all(Array.from({ length: 9 }, () => call(client, "a/save", { name: "mark" })));
  expect(saves.map(({ text }) => text).join()).toBe(Array(9).fill("saved").join());
  expect(home.read(home.path("marks"))).toBe("background background;".repeat(9));
});

test("inRaycast opens a deeplink, and runs nothing here", async ({ home }) => {
  const withSecret = { ...mark, arguments: [{ name: "word" }, { name: "pin", type: "password" }] };
  const client = await withCommands(
    home,
    { mark: withSecret, hidden: mark },
    { author: "me", off: ["hidden"] },
  ).stdio();
  const args = { word: "a&b #é" };
  expect((await call(client, "a/cmd_mark", { inRaycast: true, arguments: args })).text).toMatch(/outcome is unknown/);
  expect(await refusal(client, "a/cmd_mark", { inRaycast: true, text: "x" })).toMatch(/Leave out "text"/);
  expect(await refusal(client, "a/cmd_mark", { inRaycast: true, arguments: { pin: "1234" } })).toMatch(/password/);
  expect(await refusal(client, "a/cmd_hidden", { inRaycast: true })).toMatch(/turned off/);
  expect(home.mac.calls("open")).toEqual([
    [`raycast://extensions/me/a/mark?arguments=${encodeURIComponent(JSON.stringify(args))}`],
  ]);
  expect(existsSync(home.path("marks"))).toBe(false);
});

test("an action that launches a menu leaves its view in place, even if the menu is turned off", async ({ home }) => {
  const inbox = () => {
    const [unread, setUnread] = React.useState(["One", "Two", "Three"]);
    const h = React.createElement;
    const read = (title, name) => async () => {
      await api.launchCommand({ name, type: "userInitiated" });
      setUnread((all) => all.filter((other) => other !== title));
    };
    const actions = (title) =>
      ["menu", "off"].map((name) => h(api.Action, { title: name, onAction: read(title, name) }));
    const rows = unread.map((title) =>
      h(api.List.Item, { title, actions: h(api.ActionPanel, null, ...actions(title)) }),
    );
    return h(api.List, null, ...rows);
  };
  const run = () => {
    const onAction = () => api.showHUD("Clicked");
    return React.createElement(
      api.MenuBarExtra,
      null,
      React.createElement(api.MenuBarExtra.Item, { title: "Two", onAction }),
    );
  };
  const menu = { mode: "menu-bar", run };
  const client = await withCommands(home, { inbox, menu, off: menu }, { off: ["off"] }).stdio();
  const steps = [
    { item: "One", action: "menu" },
    { item: "Two", action: "off" },
  ];
  const { text, notes } = await call(client, "a/cmd_inbox", { steps });
  expect(JSON.parse(text)).toMatchObject({ view: "list", total: 1, sections: [{ items: [{ title: "Three" }] }] });
  expect(notes).toEqual(["Launched a/cmd_menu.", expect.stringMatching(/^In the background, .*turned off/)]);
});

test("text that no command of the call has read is named", async ({ home }) => {
  const relay = noView(() => api.launchCommand({ name: "reader", type: "userInitiated" }));
  const reader = noView(async () => api.showHUD(await api.getSelectedText()));
  const client = await withCommands(home, { relay, reader, mark }).stdio();
  const unread = async (name) =>
    (await call(client, name, { text: "x", files: ["~/bin"] })).notes.flatMap(
      (note) => /not read "(\w+)"/.exec(note)?.[1] ?? [],
    );
  expect([await unread("a/cmd_mark"), await unread("a/cmd_relay")]).toEqual([["text", "files"], ["files"]]);
});
