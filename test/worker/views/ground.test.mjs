import { vi } from "vitest";
import { call, expect, mockServer, test } from "../../support/fixtures.mjs";
import { itemsOf, serveViews, titlesOf } from "./show.mjs";

const toasts = ({ notes }) => notes.flatMap((note) => /^Toast: (.*)/.exec(note)?.[1] ?? []);

test("no step runs after a no, a failure or the extension being turned off", async ({ home }) => {
  const elicit = vi.fn().mockReturnValueOnce("decline");
  const { client } = await serveViews(
    home,
    {
      view: `() => h(Detail, { actions: panel(
        h(Action, { title: "Next", onAction: () => say("next") }),
        h(Action, { title: "Ask", onAction: async () => say(await api.confirmAlert({ title: "Sure?" })) }),
        h(Action, { title: "Mute", onAction: () => api.showToast({ style: "FAILURE", title: "Muted" }) }),
        h(Action, { title: "Recover", onAction: () => api.showToast({ style: "FAILURE", title: "Slow" }).then(() => say("fine")) }),
        h(Action, { title: "Wait", onAction: () => fetch(given.url) })) })`.replaceAll(
        '"FAILURE"',
        "api.Toast.Style.Failure",
      ),
    },
    { url: (await mockServer(home, () => home.setTools({ extensions: { a: { enabled: false } } }) && "off")).url },
    { elicit },
  );
  const run = (...actions) => call(client, "a/cmd_view", { steps: actions.map((action) => ({ action })) });

  const declined = await run("Ask", "Next");
  expect([declined.text, toasts(declined)]).toEqual([
    expect.stringMatching(/^Step 2 did not run\. The user declined "Sure\?"\.\nStep 1 already ran/),
    ["false"],
  ]);
  const failed = await run("Recover", "Mute", "Next");
  expect([failed.text, toasts(failed)]).toEqual([
    expect.stringMatching(
      /^Step 3 did not run.*Muted\. Its action ran, and may have had its effect.*\nSteps 1 to 2 already/,
    ),
    ["fine"],
  ]);
  expect(await run("Mute")).toMatchObject({ isError: false, notes: ["Failure: Muted"] });
  const off = await run("Wait", "Next");
  expect([off.text, toasts(off)]).toEqual([expect.stringMatching(/^Step 2 failed.*turned off[^]*Step 1 already/), []]);
});

test("a form that is loading is not submitted, and a later call may submit one that never stops", async ({ home }) => {
  const { client } = await serveViews(home, {
    form: `() => h(Form, { isLoading: true, actions: panel(h(Action.SubmitForm, { title: "Save", onSubmit: say })) },
      h(Form.TextArea, { id: "body" }))`,
  });
  const steps = [{ action: "Save" }];
  const first = await call(client, "a/cmd_form", { steps });
  expect([first.text, toasts(first)]).toEqual([expect.stringMatching(/still loading, so it was not submitted/), []]);
  const [, handle] = /"handle": "(\w+)"/.exec(first.text);
  expect(toasts(await call(client, "a/cmd_form", { handle, steps }))).toEqual(['{"body":""}']);
});

test("an edit form whose record is slow is saved only with that record, and with what was typed", async ({ home }) => {
  let deliver;
  const record = new Promise((resolve) => (deliver = resolve));
  const { url } = await mockServer(home, () => record);
  const { client } = await serveViews(
    home,
    {
      form: `() => {
        const [note, set] = useState({ title: "", body: "" });
        useEffect(() => void fetch(given.url).then((response) => response.json()).then(set), []);
        const field = (id) => h(Form.TextField, { id, value: note[id], onChange: (text) => set({ ...note, [id]: text }) });
        return h(Form, { isLoading: !note.body, actions: panel(h(Action.SubmitForm, { title: "Save", onSubmit: say })) },
          field("title"), field("body"));
      }`,
    },
    { url },
  );
  const steps = [{ values: { title: "New" }, action: "Save" }];
  const first = await call(client, "a/cmd_form", { steps });
  expect([first.text, toasts(first)]).toEqual([expect.stringMatching(/still loading, so it was not submitted/), []]);
  deliver({ title: "Old", body: "Kept" });
  const [, handle] = /"handle": "(\w+)"/.exec(first.text);
  expect(toasts(await call(client, "a/cmd_form", { handle, steps }))).toEqual(['{"title":"New","body":"Kept"}']);
});

test("values without an action say that the form was not submitted", async ({ home }) => {
  const { client } = await serveViews(home, {
    form: `() => h(Form, { actions: panel(h(Action.SubmitForm, { title: "Save" })) }, h(Form.TextField, { id: "name" }))`,
  });
  const notes = async (...steps) => (await call(client, "a/cmd_form", { steps })).notes;
  expect(await notes({ values: { name: "a" } })).toEqual([expect.stringMatching(/not submitted/)]);
  expect(await notes({ values: { name: "a" } }, { action: "Save" })).toEqual([]);
});

/** Like a browser's tabs: closing works by position, and the list is not refreshed. */
const TABS = `() => {
  const [tabs] = useState(() => JSON.parse(new api.Cache().get("tabs") ?? '["a", "b", "pull", "c"]'));
  const close = async (index) => {
    const open = JSON.parse(new api.Cache().get("tabs") ?? JSON.stringify(tabs));
    const primaryAction = { title: "Undo", onAction: () => say("undid " + tabs[index]) };
    await api.showToast({ title: "closed " + open.splice(index, 1), primaryAction });
    new api.Cache().set("tabs", JSON.stringify(open));
    await api.closeMainWindow();
  };
  const list = (onAction) => h(List, null, tabs.map((tab, index) => h(List.Item, {
    key: index, title: tab === "pull" ? "Pull Request" : "YouTube", subtitle: tab, actions: panel(
      h(Action, { title: "Close", onAction: () => close(index) }),
      h(Action.CopyToClipboard, { title: "Copy", content: "url of " + tab }),
      h(Action.Push, { title: "More", target: h(() => list()) })) })));
  return list();
}`;

test("after the window has closed, a step that names its item goes on in a fresh start", async ({ home }) => {
  const { client } = await serveViews(home, { tabs: TABS });
  const close = (item) => ({ item, action: "Close" });
  const result = await call(client, "a/cmd_tabs", {
    steps: [{ search: "you" }, close("YouTube#1"), close("YouTube#2")],
  });
  expect(toasts(result)).toEqual(["closed a", "closed b"]);
  expect(result.notes).toContain("The command had closed its window, so it was started afresh for step 3.");
  const picture = JSON.parse(result.text);
  expect([
    picture.search,
    itemsOf(picture)
      .map(({ id }) => id)
      .sort(),
  ]).toEqual(["you", ["YouTube#2", "YouTube#3"]]);

  const go = (...steps) => call(client, "a/cmd_tabs", { handle: picture.handle, steps });
  expect((await go({ action: "Close" })).text).toMatch(/closed its window, so this view is stale/);
  expect((await go({ item: "YouTube#2", action: "Copy" })).notes).toEqual(["Copied: url of b"]);
  expect(toasts(await go({ action: "Undo" }))).toEqual(["undid b"]);
  expect((await go(close("YouTube#2"))).text).toMatch(/"YouTube#2" is gone/);
  expect(toasts(await go(close("YouTube#3")))).toEqual(["closed c"]);
});

test("a row of a pushed view is not looked for in the view that a fresh start shows", async ({ home }) => {
  const { client } = await serveViews(home, { tabs: TABS });
  const steps = [{ action: "More" }, { item: "YouTube#1", action: "Close" }, { item: "YouTube#2", action: "Close" }];
  const result = await call(client, "a/cmd_tabs", { steps });
  expect([result.text, toasts(result)]).toEqual([
    expect.stringMatching(/^Step 3 failed.*no longer on show/),
    ["closed a"],
  ]);
});

test("a view that has waited does not overwrite what another call has put into its file", async ({ home }) => {
  const { open, client } = await serveViews(home, {
    todos: `() => {
      const fs = require("node:fs"), file = api.environment.supportPath + "/todos";
      const [all, set] = useState(() => (fs.existsSync(file) || fs.writeFileSync(file, ""), fs.readFileSync(file, "utf8")));
      const add = (todo) => h(Action, { title: todo, onAction: () => fs.promises.writeFile(file, all + todo).then(() => set(all + todo)) });
      return h(Detail, { markdown: all, actions: panel(add("a"), add("b")) });
    }`,
  });
  const { handle } = await open("todos", [{ action: "a" }]);
  expect((await open("todos", [{ action: "a" }], { handle })).markdown).toBe("aa");
  await open("todos", [{ action: "b" }]);
  const late = await call(client, "a/cmd_todos", { handle, steps: [{ action: "a" }] });
  expect([late.text, (await open("todos")).markdown]).toEqual([expect.stringMatching(/was not saved/), "aab"]);
});

test("an opening that has only warmed the Cache is repeated, also after a crash", async ({ home }) => {
  const server = await mockServer(home, () => "loaded");
  const cold = (name, method, render) => `() => {
    const [cached] = useState(() => new api.Cache().get("${name}"));
    const [isLoading, setLoading] = useState(true);
    useEffect(() => void fetch(given.url + "/${name}", { method: "${method}" }).then(async (response) => {
      new api.Cache().set("${name}", await response.text());
      say(cached ?? "cold");
      setLoading(false);
    }), []);
    return h(List, { isLoading }, ${render});
  }`;
  const item = "cached && h(List.Item, { title: cached })";
  const { open, heard } = await serveViews(
    home,
    {
      empty: cold("empty", "GET", item),
      crash: cold("crash", "GET", "!isLoading && h(List.Item, { title: cached.trim() })"),
      posts: cold("posts", "POST", item),
      counts: cold("counts", "GET", `isLoading && void api.LocalStorage.setItem("opened", Math.random())`),
    },
    { url: server.url },
  );
  expect([await heard("empty"), titlesOf(await open("empty"))]).toEqual([["loaded"], ["loaded"]]);
  expect([titlesOf(await open("crash")), titlesOf(await open("posts"))]).toEqual([["loaded"], []]);
  await open("counts");
  expect(server.requests.map(({ path }) => path).join("")).toBe("/empty/empty/empty/crash/crash/posts/counts");
});
