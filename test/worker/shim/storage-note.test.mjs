import { withCommands } from "../../support/commands.mjs";
import { call, expect, mockServer, test } from "../../support/fixtures.mjs";

const TOOLS = {
  add: async ({ title }) => api.LocalStorage.setItem("cache", (await api.LocalStorage.getItem("cache")) + title),
  list: () => api.LocalStorage.getItem("cache"),
  set: ({ title }) => new api.Cache().set("thing", title),
  show: () => new api.Cache().get("thing"),
  save({ title }) {
    require("node:fs").writeFileSync(`${process.env.HOME}/note.md`, title);
    new api.Cache().set("notes", JSON.stringify([title]));
  },
  remove: () => new api.Cache().remove("other"),
  compute: () => new api.Cache().get("table") ?? new api.Cache().set("table", "[1]"),
  async search({ url, title }) {
    const found = new api.Cache().get(title) ?? (await (await fetch(url)).text());
    new api.Cache().set(title, found);
    await api.LocalStorage.setItem("projects", found.length);
  },
};

/** Fills its storage by itself, and remembers what was copied. */
function symbols() {
  const [all, setAll] = React.useState([]);
  React.useEffect(() => {
    void api.LocalStorage.getItem("recent");
    void api.LocalStorage.getItem("all").then(() => api.LocalStorage.setItem("all", "Heart,Star"));
    setAll(["Heart", "Star"]);
  }, []);
  const h = React.createElement;
  const actions = (title) =>
    h(
      api.ActionPanel,
      null,
      h(api.Action.CopyToClipboard, {
        title: "Copy",
        content: title,
        onCopy: () => api.LocalStorage.setItem("recent", title),
      }),
      h(api.Action, { title: "Pin", onAction: () => api.LocalStorage.setItem("pinned", title) }),
    );
  return h(api.List, null, ...all.map((title) => h(api.List.Item, { title, actions: actions(title) })));
}

const todos = () => (new api.Cache().get("todos"), React.createElement(api.List));

async function start(home) {
  const client = await withCommands(home, { symbols, todos }, { tools: TOOLS }).stdio();
  return async (name, input) =>
    (await call(client, `a/${name}`, input)).notes.find((note) => /separate from/.test(note));
}

test("the note comes where the user's data is stored, whatever its key is called", async ({ home }) => {
  const noteOf = await start(home);
  for (const name of ["list", "add", "list", "show", "set", "show", "remove"])
    expect(await noteOf(name, { title: "Walk" }), name).toEqual(expect.stringMatching(/in the other\.$/));
  expect(await noteOf("cmd_todos")).toContain('"inRaycast": true');
  expect(await noteOf("cmd_symbols", { steps: [{ item: "Star", action: "Pin" }] })).toBeDefined();
});

test("the note does not come for copies of data from elsewhere", async ({ home }) => {
  const noteOf = await start(home);
  const { url } = await mockServer(home, () => ["Walk"]);
  const calls = [
    ["compute"],
    ["save", { title: "Walk" }],
    ["search", { url, title: "Walk" }],
    ["cmd_symbols", { steps: [{ search: "Heart" }] }],
    ["cmd_symbols", { steps: [{ item: "Heart", action: "Copy" }], text: "" }],
  ];
  for (const [name, input] of [...calls, ...calls]) expect(await noteOf(name, input), name).toBeUndefined();
});
