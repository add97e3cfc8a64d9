import { type } from "node:os";
import { describe, vi } from "vitest";
import { call, expect, mockServer, refusal, result, test, toolNames } from "../../support/fixtures.mjs";
import { titlesOf } from "./show.mjs";

const SEPARATE_STORAGE = expect.stringMatching(/separate from Raycast/);

async function withNotes(home, options) {
  const commands = ["browse", "compose", "quick-note", "colors", "pinned"];
  const client = await home
    .install("notes")
    .setTools({ extensions: { notes: { commands } } })
    .stdio(options);
  await call(client, "notes/add-note", {
    title: "Groceries",
    body: "Oat milk",
    filing: { color: "blue", tags: ["home"] },
  });
  await call(client, "notes/add-note", { title: "Plan" });
  return { client, browse: (...steps) => result(client, "notes/cmd_browse", { steps }) };
}

function withHelpdesk(home, server) {
  const commands = ["authorize", "new-ticket", "find-tickets", "system"];
  home.install("helpdesk").setPreferences({ helpdesk: { server } });
  return home.setTools({ extensions: { helpdesk: { commands } } }).stdio();
}

test.for(["blocklist", "allowlist"])("in a %s, a command is off until it is chosen", async (mode, { home }) => {
  const client = await home
    .install("helpdesk")
    .setTools({ mode, extensions: { helpdesk: { enabled: true } } })
    .stdio();
  expect([await toolNames(client), await refusal(client, "helpdesk/cmd_system")]).toEqual([
    [],
    expect.stringMatching(/turned off/),
  ]);
  await home.cli(["enable", "helpdesk/system"]);
  expect((await client.listTools()).tools[0].inputSchema.properties.tool_name.enum).toEqual(["cmd_system", "_help"]);
});

test("a no-view command takes its arguments, and returns what it showed and copied", async ({ home }) => {
  const { client } = await withNotes(home);
  expect(await refusal(client, "notes/cmd_quick-note", { arguments: {} })).toMatch(/"arguments\.title" is required/);
  expect(await refusal(client, "notes/cmd_quick-note", { arguments: { title: "a", color: "red" } })).toMatch(
    /must be one of/,
  );
  expect(await call(client, "notes/cmd_quick-note", { arguments: { title: "Idea" } })).toEqual({
    text: "Done.",
    notes: ["Copied: Idea", "HUD: Added Idea", SEPARATE_STORAGE],
    isError: false,
  });
});

describe("a list", () => {
  test("is a picture of its sections, items and actions, cut at the limit", async ({ home }) => {
    const { client } = await withNotes(home);
    const actions = [
      "Show Note",
      "Pin",
      "Copy to Clipboard",
      "Set Color > yellow",
      "Set Color > blue",
      "Set Color > green",
      "Delete",
    ];
    expect(await result(client, "notes/cmd_browse", { limit: 1 })).toMatchObject({
      view: "list",
      dropdown: { value: "all", options: ["all", "yellow", "blue", "green"].map((value) => ({ value, title: value })) },
      total: 2,
      shown: 1,
      nextOffset: 1,
      sections: [
        {
          title: "Notes",
          items: [
            { title: "Groceries", subtitle: "blue", accessories: ["home"], detail: { markdown: "Oat milk" }, actions },
          ],
        },
      ],
    });
  });

  test("is filtered by title and keywords, and by its dropdown", async ({ home }) => {
    const { browse } = await withNotes(home);
    const steps = [{ search: "grcr" }, { search: "HOME" }, { dropdown: "yellow" }];
    for (const [index, title] of ["Groceries", "Groceries", "Plan"].entries())
      expect(titlesOf(await browse(steps[index]))).toEqual([title]);
    expect(await browse({ search: "zzz" })).toMatchObject({ total: 0, empty: { title: "No Notes" } });
  });

  test("pushes and pops", async ({ home }) => {
    const { browse } = await withNotes(home);
    const show = { item: "Groceries", action: "Show Note" };
    const metadata = [
      { title: "Color", text: "blue" },
      { title: "Tags", tags: ["home"] },
    ];
    expect(await browse(show)).toMatchObject({
      view: "detail",
      title: "Groceries",
      markdown: "Oat milk",
      metadata,
      actions: ["Back"],
    });
    for (const back of [{ action: "Back" }, { pop: true }])
      expect(await browse({ search: "gro" }, show, back)).toMatchObject({ search: "gro", total: 1 });
  });

  test("runs built-in actions and those in submenus, and what it stores reaches a menu", async ({ home }) => {
    const { client, browse } = await withNotes(home);
    const { sections } = await browse(
      { item: "Groceries", action: "Copy to Clipboard" },
      { item: "Plan", action: "Set Color > green" },
      { item: "Plan", action: "Pin" },
    );
    expect([sections[0], Object.values(home.mac.get("pasteboard"))]).toMatchObject([
      { title: "Pinned", items: [{ subtitle: "green" }] },
      ["Oat milk"],
    ]);

    expect(titlesOf(await result(client, "notes/cmd_pinned"))).toEqual(["Plan", "More > Unpin All"]);
    const { text, notes } = await call(client, "notes/cmd_pinned", { steps: [{ item: "Unpin All" }] });
    expect([JSON.parse(text).title, notes]).toEqual(["0 pinned", ["HUD: Unpinned all", SEPARATE_STORAGE]]);
  });

  test("asks before a destructive action", async ({ home }) => {
    const elicit = vi.fn().mockReturnValueOnce("decline").mockReturnValueOnce("accept");
    const { client, browse } = await withNotes(home, { elicit });
    const remove = { item: "Plan", action: "Delete" };
    expect(await refusal(client, "notes/cmd_browse", { steps: [remove] })).toMatch(/declined/);
    expect([titlesOf(await browse(remove)), elicit.mock.calls[1][0]]).toEqual([
      ["Groceries"],
      expect.stringMatching(/Delete\?[^]*Plan/),
    ]);
  });

  test("that handles the search itself gets the text, and is paged up to the limit", async ({ home }) => {
    const server = await mockServer(home, ({ query: { query, page } }) => ({
      tickets: ["a", "b"].map((id) => ({ id: id + page, subject: `${query}!` })),
      hasMore: true,
    }));
    const client = await withHelpdesk(home, server.url);
    const picture = await result(client, "helpdesk/cmd_find-tickets", { steps: [{ search: "printer" }], limit: 5 });
    expect(picture).toMatchObject({ total: 6, shown: 5, hasMorePages: true });
    expect(titlesOf(picture)).toEqual(Array(5).fill("printer!"));
  });
});

test("a grid renders, and opens what its action names", async ({ home }) => {
  const { client } = await withNotes(home);
  const { text, notes } = await call(client, "notes/cmd_colors", {
    steps: [{ item: "blue", action: "Open in Browser" }],
  });
  expect([JSON.parse(text).view, titlesOf(JSON.parse(text))]).toEqual(["grid", ["yellow", "blue", "green"]]);
  expect([notes, home.mac.calls("open")]).toEqual([
    ["Opened: https://example.com/colors/blue"],
    [["https://example.com/colors/blue"]],
  ]);
});

test("useExec fills a detail", async ({ home }) => {
  expect(await result(await withHelpdesk(home, "unused"), "helpdesk/cmd_system")).toMatchObject({
    view: "detail",
    markdown: type(),
  });
});

describe("a form", () => {
  test("is validated by useForm, and submitted with its defaults", async ({ home }) => {
    const { client } = await withNotes(home);
    const submit = (values) => call(client, "notes/cmd_compose", { steps: [{ values, action: "Save" }] });
    const refused = await submit({});
    expect(refused.notes).toEqual(["Failure: The form was not accepted."]);
    expect(JSON.parse(refused.text).fields).toMatchObject([
      { id: "title", type: "text", error: expect.stringContaining("required") },
      { id: "body", type: "textarea", value: "To be written." },
      { id: "color", type: "dropdown", value: "yellow" },
      { id: "tags", type: "tags", options: [{ value: "home", title: "Home" }, { value: "work" }] },
      { id: "due", type: "date" },
    ]);

    expect((await submit({ title: "Trip", tags: ["Work"], due: "2027-01-31" })).notes).toEqual([
      "Toast: Saved: Trip",
      SEPARATE_STORAGE,
    ]);
    expect(await result(client, "notes/search-notes", { query: "Trip" })).toEqual([
      { title: "Trip", body: "To be written.", color: "yellow", tags: ["work"], due: "Sun Jan 31 2027" },
    ]);
  });

  test("stores a key, masked, that another form sends with module-level preferences", async ({ home }) => {
    const server = await mockServer(home, ({ headers }) => `Filed with ${headers["x-key"]}`);
    const client = await withHelpdesk(home, server.url);
    const file = { steps: [{ values: { subject: "Printer", urgent: true }, action: "File Ticket" }] };
    expect(await refusal(client, "helpdesk/cmd_new-ticket", file)).toMatch(/Run Authorize first/);

    const { fields } = await result(client, "helpdesk/cmd_authorize", {
      steps: [{ values: { key: "key-1234" }, action: "Authorize" }],
    });
    expect(fields[0].value).toMatch(/^•+$/);
    expect(await result(client, "helpdesk/cmd_new-ticket", file)).toMatchObject({
      view: "detail",
      markdown: "Filed with [redacted]",
    });
    expect(server.requests).toMatchObject([
      { headers: { "x-key": "key-1234" }, body: '{"subject":"Printer","team":"support","urgent":true}' },
    ]);
  });
});

test("an unknown item, action or field lists the choices, and the steps that ran", async ({ home }) => {
  const { client } = await withNotes(home);
  const fail = (command, ...steps) => refusal(client, `notes/cmd_${command}`, { steps });
  expect(await fail("browse", { item: "Nope" })).toMatch(/no item "Nope".*Groceries, Plan\.\nNo step ran/);
  expect(await fail("browse", { search: "" }, { item: "Plan", action: "Pim" })).toMatch(
    /Step 2 failed.*Did you mean "Pin".*\nStep 1 already ran/,
  );
  expect(await fail("compose", { values: { name: "a" } })).toMatch(/no field "name".*title.*body/);
  expect(await fail("compose", { values: { color: "red" } })).toMatch(/Field "color".*yellow, blue, green/);
  expect(await fail("compose", { search: "a" })).toMatch(/needs a list or a grid/);
});
