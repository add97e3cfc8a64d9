import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../scripts/lib/ray.mjs";
import { expect, test } from "../../support/fixtures.mjs";
import { itemsOf, serveViews } from "./show.mjs";

const PNG = readFileSync(join(ROOT, "examples", "notes", "assets", "icon.png"));

test("items show what their actions would act on, but not what is concealed", async ({ home }) => {
  const { open } = await serveViews(home, {
    list: `() => h(List, null, ["one", "two"].map((title) => h(List.Item, { title, actions: panel(
      h(Action.OpenInBrowser, { url: "https://example.com/" + title }),
      h(Action.CopyToClipboard, { title: "Copy URL", content: "https://example.com/" + title }),
      h(Action.CopyToClipboard, { title: "Copy Title", content: title }),
      h(Action.CopyToClipboard, { title: "Copy Body", content: { text: "x".repeat(500) } }),
      h(Action.ShowInFinder, { path: "/tmp/" + title }),
      h(Action.CopyToClipboard, { title: "Copy It", content: "hidden-1", concealed: true }),
      h(Action.Paste, { content: "me:hidden-1" }),
      h(Action.CopyToClipboard, { title: "Copy Password", content: "hidden-2" }),
    ) })))`,
    detail: `() => h(Detail, { markdown: "text", actions: panel(
      h(Action.CopyToClipboard, { content: "text" }), h(Action.Open, { title: "Open", target: "app://x" })) })`,
  });
  expect(itemsOf(await open("list")).map(({ targets }) => targets)).toEqual([
    {
      "Open in Browser": "https://example.com/one",
      "Copy URL": "https://example.com/one",
      "Copy Body": "x".repeat(500),
      "Show in Finder": "/tmp/one",
      "Copy It": "(concealed)",
      "Paste in Active App": "(concealed)",
      "Copy Password": "(concealed)",
    },
    { "Open in Browser": "https://example.com/two", "Copy Body": `${"x".repeat(199)}…`, "Show in Finder": "/tmp/two" },
  ]);
  expect([(await open("detail")).targets, home.mac.calls("open")]).toEqual([{ Open: "app://x" }, []]);
});

test("icons and colours are there in words", async ({ home }) => {
  const { open } = await serveViews(home, {
    list: `() => h(List, null,
      h(List.Item, { title: "a", icon: { source: api.Icon.CheckCircle, tintColor: api.Color.Green }, accessories: [
        { icon: { source: api.Icon.Dot, tintColor: "#0a84ff" } },
        { tag: { value: "CI", color: { light: "#d00", dark: "#f55" } } },
        { icon: api.Icon.Clock, text: "3", tooltip: "Days left" },
        { text: "plain" },
      ], detail: h(List.Item.Detail, { metadata: h(Detail.Metadata, null,
        h(Detail.Metadata.Label, { title: "Paid", icon: api.Icon.XMarkCircle, text: { value: "no", color: api.Color.Red } })) }) }),
      h(List.Item, { title: "b", icon: { value: "status/in-review@dark.svg", tooltip: "Status" } }),
      h(List.Item, { title: "c", icon: "https://example.com/avatar.png", accessories: [{ date: new Date(2027, 0, 1) }] }))`,
    menu: `() => h(MenuBarExtra, { icon: "🔴" }, h(MenuBarExtra.Item, { title: "On", icon: api.Icon.Check }))`,
  });
  const list = await open("list");
  expect(list.timeZone).toBe("Europe/Oslo");
  expect(itemsOf(list)).toEqual([
    {
      title: "a",
      icon: "green check circle",
      accessories: ["CI", "3", "plain"],
      marks: ["blue dot", "CI (red)", "3 (clock, Days left)"],
      detail: { metadata: [{ title: "Paid", text: "no", icon: "x mark circle", color: "red" }] },
    },
    { title: "b", icon: "in-review, Status" },
    { title: "c", accessories: ["2026-12-31T23:00:00.000Z"] },
  ]);
  expect(await open("menu")).toMatchObject({ icon: "🔴", sections: [{ items: [{ icon: "check" }] }] });
});

test("inline and local images are attached, within limits, and never appear as base64", async ({ home }) => {
  const [real, fake, large] = ["my pic (1).png", "fake.png", "large.png"].map((name) => home.path(name));
  home.write(real, PNG);
  home.write(fake, "a private key");
  home.write(large, Buffer.concat([PNG, Buffer.alloc(34e6)]));
  const inline = `data:image/png;base64,${PNG.toString("base64")}`;
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"><text>42%</text></svg>';
  const markdown = [
    `![QR](${inline}?raycast-height=200)`,
    `![](file://${encodeURI(real)}?raycast-width=100)`,
    `![](${fake}) ![](${large}) ![](https://example.com/a.png)`,
    `![](data:image/svg+xml,${encodeURIComponent(svg)})`,
    `<img src="logo.png"> ![](<${real}>)`,
  ].join("\n");
  const { client } = await serveViews(
    home,
    {
      detail: `() => h(Detail, { markdown: given.markdown, actions: panel(h(Action.CopyToClipboard, { content: given.inline })) })`,
      grid: `() => h(Grid, null, h(Grid.Item, { content: given.real }), h(Grid.Item, { content: { source: { light: given.inline } } }))`,
    },
    { markdown, inline, real },
  );
  home.write(home.extension("a", "assets", "logo.png"), PNG);
  const look = async (name, input) => {
    const { content } = await client.callTool({ name: "a", arguments: { tool_name: `cmd_${name}`, input } });
    expect(content[0].text).not.toMatch(/base64|iVBOR/);
    return [JSON.parse(content[0].text), content.filter(({ type }) => type === "image")];
  };
  const image = { type: "image", mimeType: "image/png", data: PNG.toString("base64") };

  const [detail, attached] = await look("detail");
  expect(detail.markdown).toMatch(/^!\[QR\]\(inline:1[^]*https:\/\/example\.com\/a\.png/);
  expect(detail.images).toMatchObject([
    { source: "inline:1", attached: 1 },
    { attached: 2 },
    { source: fake, leftOut: expect.stringMatching(/^not a PNG/) },
    { source: large, leftOut: "over 32 MB" },
    { svg },
    { source: "logo.png", attached: 3 },
    { leftOut: "more than 4 images" },
  ]);
  expect(attached).toEqual([image, image, image]);

  const [grid, selected] = await look("grid", { steps: [{ item: "#2" }] });
  expect([itemsOf(grid).map(({ content }) => content), grid.selected, selected]).toEqual([
    [real, "inline:1"],
    "#2",
    [image],
  ]);
});

test("on a long page, only the selected item shows all of its targets", async ({ home }) => {
  const { open } = await serveViews(home, {
    list: `() => h(List, null, Array.from({ length: 50 }, (_, n) => h(List.Item, { title: "No. " + n, actions: panel(
      h(Action.OpenInBrowser, { url: "https://example.com/" + n }),
      h(Action.CopyToClipboard, { title: "Copy Body", content: "x".repeat(180) }),
    ) })))`,
  });
  const counts = (picture) =>
    itemsOf(picture)
      .slice(0, 3)
      .map(({ targets }) => Object.keys(targets).length);
  const [long, short] = [await open("list", [{ item: "No. 1" }]), await open("list", [], { limit: 5 })];
  expect([counts(long), long.moreTargets]).toEqual([[1, 2, 1], expect.stringContaining("first target")]);
  expect(itemsOf(long).at(-1).targets).toEqual({ "Open in Browser": "https://example.com/49" });
  expect([counts(short), short.moreTargets]).toEqual([[2, 2, 2], undefined]);
});

test("a menu shows a section that has only a title, and a tag's action can be run", async ({ home }) => {
  const { open, heard } = await serveViews(home, {
    menu: `() => h(MenuBarExtra, null, h(MenuBarExtra.Section, { title: "1h 59m remain" }),
      h(MenuBarExtra.Item, { title: "Stop" }), h(MenuBarExtra.Section), h(MenuBarExtra.Section, { title: "Idle" }))`,
    detail: `() => h(Detail, { metadata: h(Detail.Metadata, null, h(Detail.Metadata.TagList, { title: "Labels" },
      h(Detail.Metadata.TagList.Item, { text: "plain" }),
      h(Detail.Metadata.TagList.Item, { text: "bug", onAction: () => say("filtered") }))) })`,
  });
  expect((await open("menu")).sections).toEqual([
    { title: "1h 59m remain", items: [] },
    { items: [{ title: "Stop" }] },
    { title: "Idle", items: [] },
  ]);
  const { actions } = await open("detail");
  expect([actions, await heard("detail", [{ action: actions[0] }])]).toEqual([["Labels > bug"], ["filtered"]]);
});
