import { expect, test } from "../../support/fixtures.mjs";
import { itemsOf, serveViews, titlesOf } from "./show.mjs";

test("offset pages through a list, and a step finds an item on a later page or says that there are more", async ({
  home,
}) => {
  const { open, fail, heard } = await serveViews(home, {
    paged: `() => {
      const [length, set] = useState(10);
      const pagination = { hasMore: true, pageSize: 10, onLoadMore: () => setTimeout(set, 1, length + 10) };
      return h(List, { pagination }, Array.from({ length }, (_, n) =>
        h(List.Item, { key: n, title: "n" + n, actions: panel(h(Action, { title: "Say", onAction: () => say(n) })) })));
    }`,
  });
  const page = await open("paged", [], { offset: 29, limit: 2 });
  expect(page).toMatchObject({ offset: 29, nextOffset: 31, total: 40, hasMorePages: true });
  expect(itemsOf(page)).toEqual(["n29", "n30"].map((title) => ({ title, actions: ["Say"] })));
  expect(await heard("paged", [{ item: "n123", action: "Say" }])).toEqual(["123"]);
  expect(await fail("paged", [{ item: "n9999" }])).toMatch(/no item "n9999"[^]*has more pages/);
});

test("namesakes and repeated ids are ambiguous, and each can be chosen", async ({ home }) => {
  const { open, fail } = await serveViews(home, {
    twins: `() => h(List, null, [[], [], ["x"], ["x"]].map(([id], n) =>
      h(List.Item, { id, title: "Twin", detail: h(List.Item.Detail, { markdown: "n" + n }) })))`,
  });
  expect(await fail("twins", [{ item: "Twin" }])).toMatch(/ambiguous.*Twin#1.*Twin#2.*id x.*x#2/);
  const details = async (item) => itemsOf(await open("twins", [{ item }])).map(({ detail }) => detail?.markdown ?? "");
  expect([await details("Twin#2"), await details("x#2")]).toEqual([
    ["", "n1", "", ""],
    ["", "", "", "n3"],
  ]);
});

test("an action never lands on another item, however the command keys them", async ({ home }) => {
  const list = (key) => `() => {
    const [names, setNames] = useState(["a", "b", "c"]);
    const [, setSelected] = useState();
    return h(List, { onSelectionChange: setSelected }, names.map((title, index) => h(List.Item, { key: ${key}, id: title, title, actions: panel(
      h(Action, { title: "Say", onAction: () => say(title) }),
      h(Action, { title: "Rotate", onAction: () => setNames([...names.slice(1), names[0]]) }),
      h(Action, { title: "Drop", onAction: () => setNames(names.filter((name) => name !== title)) }),
    ) })));
  }`;
  const { heard, fail } = await serveViews(home, { indexed: list("index"), random: list("Math.random()") });
  for (const name of ["indexed", "random"]) {
    expect(await heard(name, [{ item: "c", action: "Rotate" }, { action: "Say" }])).toEqual(["c"]);
    expect(await fail(name, [{ item: "b", action: "Drop" }, { action: "Drop" }])).toMatch(/selection has moved/);
    expect(await fail(name, [{ action: "Say", values: { text: "x" } }])).toMatch(/takes no value "text"/);
  }
});

test("submenus that load when they open, toast actions and a controlled search bar work", async ({ home }) => {
  const { open, heard } = await serveViews(home, {
    list: {
      module: `function Lazy({ title, children }) {
        const [isLoading, setLoading] = useState(true);
        const onOpen = () => void setTimeout(setLoading, 10, false);
        return h(ActionPanel.Submenu, { title, isLoading, onOpen }, isLoading ? h(Action, { title: "Loading" }) : children);
      }
      exports.default = () => {
        const [searchText, onSearchTextChange] = useState("");
        const primaryAction = { title: "Undo", onAction: (toast) => say("undid " + toast.title) };
        const actions = panel(
          h(Lazy, { title: "Move" }, h(Lazy, { title: "Team" }, h(Action, { title: "Core…", onAction: () => say("moved") }))),
          h(Action, { title: "Add", onAction: () => [onSearchTextChange(""), api.showToast({ title: "added", primaryAction })] }));
        return h(List, { searchText, onSearchTextChange, filtering: true },
          h(List.Item, { title: "milk", actions }), h(List.Item, { title: "lorem ".repeat(300) + "bread" }));
      };`,
    },
  });
  expect(await heard("list", [{ action: "Move > Team > Core…" }])).toEqual(["moved"]);
  expect(await heard("list", [{ action: "Add" }, { action: "Undo" }])).toEqual(["added", "undid added"]);
  const added = await open("list", [{ search: "milk", action: "Add" }]);
  expect([added.search, added.total, added.toastActions, added.stillLoading]).toEqual([
    undefined,
    2,
    ["Toast > Undo"],
    undefined,
  ]);
  expect(titlesOf(await open("list", [{ search: "read" }]))).toEqual([expect.stringMatching(/bread$/)]);
});
