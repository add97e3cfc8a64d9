import { existsSync } from "node:fs";
import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";

const read = () => api.getPreferenceValues();

test("values are typed as the manifest says", async ({ home }) => {
  const data = [{ value: "first" }, { value: "second" }];
  const preferences = [
    { name: "number", type: "textfield" },
    { name: "blank", type: "password" },
    { name: "quoted", type: "checkbox", default: true },
    { name: "unchecked", type: "checkbox" },
    { name: "choice", type: "dropdown", data },
    { name: "folder", type: "directory", default: "~/notes" },
    { name: "platform", type: "textfield", default: { macOS: "mac", Windows: "windows" } },
    { name: "app", type: "appPicker" },
    { name: "noApp", type: "appPicker", required: true },
    { name: "noneWritten", type: "appPicker" },
    { name: "noneByDefault", type: "appPicker", default: "none" },
    { name: "word", type: "textfield", default: "none" },
    { name: "limit", type: "textfield", default: "extension's" },
  ];
  home.invent("a", { read: { run: read, preferences: [{ name: "limit", default: "tool's" }] } }, { preferences });
  home.setPreferences({
    a: {
      number: 5,
      blank: "",
      quoted: "false",
      app: "/Applications/Editor.app",
      noneWritten: "none",
      undeclared: "kept",
    },
  });
  expect(await result(await home.stdio(), "a/read")).toEqual({
    number: "5",
    quoted: false,
    unchecked: false,
    choice: "first",
    folder: home.path("notes"),
    platform: "mac",
    app: { name: "Editor", path: "/Applications/Editor.app" },
    word: "none",
    limit: "tool's",
    undeclared: "kept",
  });
});

test("a missing required one is named before the tool loads, and a change applies to the next call", async ({
  home,
}) => {
  const load = `(require("fs").writeFileSync(process.env.HOME + "/loaded", ""), ${read})`;
  const client = await home
    .invent("a", { load }, { preferences: [{ name: "key", title: "API Key", required: true }] })
    .stdio();
  expect(await refusal(client, "a/load")).toMatch(
    /a needs "API Key".*raycast:\/\/extensions\/.*manage-extensions\?context=.*~\/.config\/raybridge\/preferences.json/,
  );
  expect(existsSync(home.path("loaded"))).toBe(false);

  home.setPreferences('{\n"a": { "key": oops } }');
  expect(await refusal(client, "a/load")).toMatch(/preferences\.json, line 2/);
  home.setPreferences({ a: { key: "set" } });
  expect(await result(client, "a/load")).toEqual({ key: "set" });
});

test("a password is kept out of errors and toasts, however it is encoded", async ({ home }) => {
  const leak = async () => {
    const { key } = api.getPreferenceValues();
    await api.showToast(api.Toast.Style.Failure, key);
    throw new Error([key, encodeURIComponent(key), JSON.stringify(key)].join(" "));
  };
  home
    .invent("a", { leak }, { preferences: [{ name: "key", type: "password" }] })
    .setPreferences({ a: { key: 'pass "word"' } });
  expect(await call(await home.stdio(), "a/leak")).toEqual({
    isError: true,
    text: '[redacted] [redacted] "[redacted]"',
    notes: ["Failure: [redacted]"],
  });
});
