import { expect, refusal, result, test } from "../../support/fixtures.mjs";

/** Opens a command that is given as a function. */
async function show(home, view, declared) {
  home.invent("a", {}, { commands: { view: { run: view, ...declared } } });
  const client = await home.setTools({ extensions: { a: { commands: ["view"] } } }).stdio();
  return {
    open: (...steps) => result(client, "a/cmd_view", { steps }),
    fail: (...steps) => refusal(client, "a/cmd_view", { steps }),
  };
}

test("a render error or endless re-rendering fails only its call, and endless loading is marked", async ({ home }) => {
  const client = await home
    .install("faults")
    .setTools({ extensions: { faults: { commands: ["bad-view"] } } })
    .stdio();
  const [thrown, looped, loading] = await Promise.all([
    refusal(client, "faults/cmd_bad-view", { arguments: { how: "throw" } }),
    refusal(client, "faults/cmd_bad-view", { arguments: { how: "loop" } }),
    result(client, "faults/cmd_bad-view", { arguments: { how: "load" } }),
  ]);
  expect([thrown, looped]).toEqual(["Thrown while rendering", expect.stringMatching(/re-renders endlessly/)]);
  expect([loading.stillLoading, loading.total, await result(client, "faults/behave")]).toMatchObject([
    true,
    1,
    { calls: 1 },
  ]);
});

test("a debounced search is waited for, though nothing says that it is loading", async ({ home }) => {
  const view = () => {
    const [title, setTitle] = React.useState("before");
    const onSearchTextChange = (text) => void setTimeout(setTitle, 300, text);
    return React.createElement(api.List, { onSearchTextChange }, React.createElement(api.List.Item, { title }));
  };
  expect((await (await show(home, view)).open({ search: "after" })).sections).toEqual([
    { items: [{ title: "after" }] },
  ]);
});

test("an argument that was left out is empty text", async ({ home }) => {
  const view = (props) => React.createElement(api.Detail, { markdown: JSON.stringify(props.arguments) });
  const { open } = await show(home, view, { arguments: [{ name: "query", type: "text" }] });
  expect((await open()).markdown).toBe('{"query":""}');
});

test("namesakes are ambiguous, and can be chosen by id", async ({ home }) => {
  const view = () => {
    const item = (markdown) => {
      const detail = React.createElement(api.List.Item.Detail, { markdown });
      return React.createElement(api.List.Item, { title: "Twin", detail });
    };
    return React.createElement(api.List, null, item("first"), item("second"));
  };
  const { open, fail } = await show(home, view);
  expect(await fail({ item: "Twin" })).toMatch(/ambiguous.*Twin#1.*Twin#2/);
  expect((await open({ item: "Twin#2" })).sections[0].items.map(({ detail }) => detail?.markdown)).toEqual([
    undefined,
    "second",
  ]);
});
