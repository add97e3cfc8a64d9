import { expect, test } from "../../support/fixtures.mjs";
import { itemsOf, serveViews } from "./show.mjs";

test("a missing item's error says what may bring it up, and what is empty does not pass for something", async ({
  home,
}) => {
  const { open, fail } = await serveViews(home, {
    list: `() => {
      const [text, onSearchTextChange] = useState("");
      const [title] = ["ant", "bee"].filter((name) => name.includes(text));
      const rows = [{ title: "Legs", text: "6" }, { title: "", text: "" }].map((row) => h(Detail.Metadata.Label, row));
      return h(List, { onSearchTextChange }, h(List.Item, {
        title,
        detail: h(List.Item.Detail, { metadata: h(Detail.Metadata, null, ...rows.slice(text ? 1 : 0)) }),
        actions: panel(h(ActionPanel.Submenu, { title: "Move To" })),
      }));
    }`,
  });
  expect(await fail("list", [{ item: "bee" }])).toMatch(/may show more when it is given a "search"/);
  expect(await fail("list", [{ search: "b", item: "ant" }])).toMatch(/matches of the present "search"/);
  expect(await fail("list", [{ action: "Move To" }])).toMatch(/"Move To" is a submenu with no entries/);
  expect(itemsOf(await open("list"))[0].detail.metadata).toEqual([{ title: "Legs", text: "6" }]);
  expect(itemsOf(await open("list", [{ search: "b" }]))[0]).not.toHaveProperty("detail");
});

test("a command with no view to export fails, and a search in a form names the fields", async ({ home }) => {
  const { fail } = await serveViews(home, {
    none: { module: `exports.Part = () => h(Detail);` },
    form: `() => h(Form, null, h(Form.TextField, { id: "query" }))`,
  });
  expect(await fail("none")).toMatch(/none\.js exports no view/);
  expect(await fail("form", [{ search: "a" }])).toMatch(/Its fields take "values": query\./);
});
