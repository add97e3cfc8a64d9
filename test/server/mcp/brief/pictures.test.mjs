import { BIN, unpack } from "../../../../scripts/lib/home.mjs";
import { call, expect, result, test } from "../../../support/fixtures.mjs";

const tasks = (props) => {
  const h = React.createElement;
  const all = Array.from({ length: Number(props.arguments.count) }, (_, index) => ({ title: `Task ${index}` }));
  const [rows, setRows] = React.useState(all);
  const action = (title, change) =>
    h(api.Action, { title, onAction: () => (setRows(change(rows)), api.showToast({ title: `${title} ran` })) });
  const item = (row) =>
    h(api.List.Item, {
      key: row.title,
      title: row.title,
      subtitle: "Something that has to be done before the end of the week",
      accessories: [{ text: row.isDone ? "1" : "0", tooltip: "Times done" }],
      actions: h(
        api.ActionPanel,
        null,
        row.isDone
          ? action("Reopen", (rows) => rows)
          : action("Finish", (rows) => rows.map((one) => (one === row ? { ...row, isDone: true } : one))),
        action("Drop", (rows) => rows.filter((one) => one !== row)),
        action("Reverse", (rows) => rows.toReversed()),
        action("Fail", () => JSON.parse("{")),
      ),
    });
  return h(api.List, null, rows.map(item));
};

const form = () => {
  const h = React.createElement;
  const options = Array.from({ length: 250 }, (_, index) =>
    h(api.Form.Dropdown.Item, { key: index, value: `l${index}`, title: `Language ${index}` }),
  );
  const save = h(api.Action.SubmitForm, { title: "Save", onSubmit: ({ to }) => api.showToast({ title: to }) });
  return h(
    api.Form,
    { actions: h(api.ActionPanel, null, save) },
    h(api.Form.Dropdown, { id: "from", defaultValue: "l100" }, options),
    h(api.Form.Dropdown, { id: "to" }, options),
  );
};

const article = () => React.createElement(api.Detail, { markdown: `${"A long line.\n".repeat(3000)}The end.` });

async function connect(home) {
  const commands = { tasks: { run: tasks, arguments: [{ name: "count", type: "text" }] }, form, article };
  home.invent("a", {}, { commands }).setTools({ extensions: { a: { commands: Object.keys(commands) } } });
  const client = await home.stdio({ args: [BIN, "serve", "--brief"] });
  const read = async (args) => JSON.parse(unpack(await client.callTool({ name: "read_result", arguments: args })).text);
  return { client, read, run: (name, input) => result(client, `a/cmd_${name}`, input) };
}

test("rows share their actions, and after an action only what changed follows the outcome", async ({ home }) => {
  const { client, run } = await connect(home);
  const { handle, itemActions, sections } = await run("tasks", { arguments: { count: "8" } });
  const act = (item, action) => run("tasks", { handle, steps: [{ item, action }] });
  const row = { title: "Task 2", subtitle: expect.any(String), accessories: ["0 (Times done)"] };
  expect([itemActions, sections[0].items[2]]).toEqual([["Finish", "Drop", "Reverse", "Fail"], row]);

  const finished = await act("Task 2", "Finish");
  expect([Object.keys(finished)[0], finished.sections]).toEqual(["outcome", undefined]);
  expect(finished).toMatchObject({
    outcome: ["Toast: Finish ran"],
    changedItems: [{ ...row, accessories: ["1 (Times done)"], alsoActions: ["Reopen"], withoutActions: ["Finish"] }],
    unchanged: expect.stringContaining("all other items"),
  });
  expect(await act("Task 3", "Drop")).toMatchObject({ total: 7, removedItems: ["Task 3"] });
  expect((await act("Task 2", "Reopen")).unchanged).toMatch(/not repeated: sections\./);

  // A new order, a look, and whatever follows a failure come whole.
  expect((await act("Task 2", "Reverse")).sections[0].items[0].title).toBe("Task 7");
  expect((await run("tasks", { handle })).sections[0].items).toHaveLength(7);
  await call(client, "a/cmd_tasks", { handle, steps: [{ item: "Task 1", action: "Drop" }, { action: "Nothing" }] });
  expect((await act("Task 2", "Reopen")).sections[0].items).toHaveLength(6);
});

test("a view that was not seen whole is never given as changes", async ({ home }) => {
  const { run, read } = await connect(home);
  const steps = [{ item: "Task 1", action: "Finish" }];
  expect((await run("tasks", { arguments: { count: "8" }, steps })).sections[0].items).toHaveLength(8);

  const long = await run("tasks", { arguments: { count: "400" }, limit: 200 });
  expect([JSON.stringify(long).length <= 12_000, long.total, long.nextOffset]).toEqual([true, 400, undefined]);
  const [next] = long.rest;
  expect(long.sections[0].items.at(-2).title).toBe(`Task ${next.offset - 1}`);
  expect((await read({ result: long.result, ...next })).rows[0].title).toBe(`Task ${next.offset}`);
  expect(await run("tasks", { handle: long.handle, limit: 200, steps })).not.toHaveProperty("unchanged");
});

test("a long dropdown gives its value, a few options and a count, and any can be found and chosen", async ({
  home,
}) => {
  const { run, read } = await connect(home);
  const { handle, fields, result } = await run("form");
  const options = [0, 1, 2, 3, 4].map((index) => `Language ${index}`);
  expect(fields[0]).toMatchObject({ value: "l100", valueTitle: "Language 100", options, totalOptions: 250 });
  expect((await read({ result, path: "fields[1].options", find: "ge 249" })).matches).toEqual([
    { path: "fields[1].options[249]", value: "Language 249" },
  ]);
  expect(await run("form", { handle, steps: [{ values: { to: "Language 249" }, action: "Save" }] })).toMatchObject({
    outcome: ["Toast: l249"],
  });
});

test("a long detail keeps its handle, and is read on while it is exposed", async ({ home }) => {
  const { client, run, read } = await connect(home);
  const { handle, markdown, result, rest } = await run("article");
  expect([typeof handle, rest[0].path]).toEqual(["string", "markdown"]);
  expect(markdown).toMatch(/^A long line\.[^]*… \(39008 characters\)$/);
  expect((await read({ result, path: "markdown", offset: 39_000 })).text).toBe("The end.");

  home.setTools({ extensions: { a: { commands: ["form"] } } });
  expect(await client.callTool({ name: "read_result", arguments: { result } })).toMatchObject({ isError: true });
});
