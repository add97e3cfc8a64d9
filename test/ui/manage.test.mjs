import { expect, modeOf, refusal, result, test, toolNames } from "../support/fixtures.mjs";
import { installRayBridge } from "../support/raycast-app.mjs";

const read = () => api.getPreferenceValues();
const OPEN_FORM = { item: "app", action: "Set Preferences" };
const preferences = [
  { name: "token", title: "Token", type: "password", required: true },
  { name: "limit", title: "Limit", type: "textfield", default: "50" },
  { name: "loud", label: "Loud", type: "checkbox", default: true },
  {
    name: "size",
    title: "Size",
    type: "dropdown",
    data: [
      { title: "Small", value: "s" },
      { title: "Large", value: "l" },
    ],
  },
  { name: "editor", title: "Editor", type: "appPicker" },
  { name: "file", title: "File", type: "file" },
  { name: "folder", title: "Folder", type: "directory" },
];

async function setUp(home) {
  home.invent("app", { read: { run: read, preferences: [{ name: "own", title: "Own" }] } }, { preferences });
  const raycast = await installRayBridge(home);
  const manage = (...steps) => raycast.run("manage-extensions", { steps });
  const detail = async (...steps) =>
    (await manage(...steps)).sections[0].items.find((item) => item.detail).detail.markdown.replaceAll("\\", "");
  return { raycast, manage, detail };
}

test("the form has every type, with defaults and required marks, and refuses to leave one out", async ({ home }) => {
  const { manage } = await setUp(home);
  const { fields } = await manage(OPEN_FORM, { action: "Save Preferences" });
  expect(fields.slice(1)).toMatchObject([
    { type: "password", title: "Token *", error: "This is required" },
    { type: "text", placeholder: "Default: 50" },
    { type: "checkbox", value: true },
    { type: "dropdown", options: [{ title: "Default: Small" }, { value: "s" }, { value: "l" }] },
    { type: "dropdown", options: [{ title: "Not Set" }, { title: "Editor" }] },
    { type: "files" },
    { type: "files" },
    { id: "own", info: "For read." },
  ]);
});

test("saving applies to the next call, keeps what the form does not know, and shows each value's source", async ({
  home,
}) => {
  const { detail } = await setUp(
    home.setPreferences('{\n  // mine\n  "other": { "a": 1 },\n  "app": { "unknown": "kept" }\n}'),
  );
  const client = await home.stdio();
  expect(await refusal(client, "app/read")).toMatch(/needs "Token"/);
  expect(await detail()).toMatch(
    /Needs a Preference[^]*Token: \*\*required[^]*Last Error[^]*needs "Token"[^]*Runs read/,
  );

  const values = {
    token: "secret-token",
    loud: false,
    size: "Large",
    editor: "Editor",
    file: home.config("preferences.json"),
    folder: home.folder,
    own: "mine",
  };
  const saved = await detail(OPEN_FORM, { values, action: "Save Preferences" });
  expect(saved).toMatch(/Ready[^]*Token: from preferences\.json\n- Limit: the default/);
  expect(saved).not.toContain("secret-token");
  const editor = { name: "Editor", path: "/Applications/Editor.app", bundleId: "com.example.Editor" };
  expect(await result(client, "app/read")).toEqual({ ...values, size: "l", editor, limit: "50", unknown: "kept" });
  const file = home.config("preferences.json");
  expect([home.read(file), modeOf(file)]).toEqual([expect.stringContaining('// mine\n  "other": { "a": 1 }'), 0o600]);

  await detail(OPEN_FORM, { values: { own: "" }, action: "Save Preferences" });
  expect(await result(client, "app/read")).toEqual({
    ...values,
    size: "l",
    editor,
    limit: "50",
    unknown: "kept",
    own: undefined,
  });
});

test("a broken preferences.json is shown, and not overwritten", async ({ home }) => {
  const { raycast, manage } = await setUp(home.setPreferences("{ oops"));
  expect((await manage()).sections[0].items[0].title).toBe("Fix preferences.json");
  await manage(OPEN_FORM, { values: { token: "secret-token" }, action: "Save Preferences" });
  expect([raycast.all("failure"), home.read(home.config("preferences.json"))]).toEqual([
    [expect.stringContaining("Nothing Was Saved")],
    "{ oops",
  ]);
});

test("extensions are searched, toggled and cleared, and commands chosen", async ({ home }) => {
  const { manage } = await setUp(home.install("notes", "helpdesk"));
  const client = await home.stdio();
  expect((await manage({ search: "new-ticket" })).sections[0].items.map(({ id }) => id)).toEqual(["helpdesk"]);
  await manage(
    { item: "app", action: "Hide from Clients" },
    { item: "helpdesk", action: "Choose Tools and Commands" },
    { item: "Authorize", action: "Expose to Clients" },
  );
  expect(await toolNames(client)).toEqual(["helpdesk", "notes"]);

  await result(client, "notes/add-note", { title: "a" });
  await manage({ item: "notes", action: "Clear Stored Data" });
  expect(await result(client, "notes/search-notes")).toEqual([]);
});

test("a deeplink's context selects the extension, whose own words stay text", async ({ home }) => {
  const { raycast } = await setUp(home.invent("other", { read }, { description: "![x](https://example.com/pixel)" }));
  const { sections } = await raycast.run("manage-extensions", { context: { extension: "other" } });
  expect(sections[0].items[1].detail.markdown).toContain("\\!\\[x\\]\\(https");
});
