import { call, expect, result, test } from "../../support/fixtures.mjs";
import { installRayBridge, menuText } from "../../support/raycast-app.mjs";

const read = () => api.getPreferenceValues();
const preferences = [
  { name: "teamId", title: "Team", type: "textfield" },
  { name: "token", type: "password" },
  { name: "loud", type: "checkbox" },
  { name: "folder", type: "directory" },
  { name: "size", type: "dropdown", data: ["Small", "Large"].map((title) => ({ title, value: title[0] })) },
];
const own = { run: read, preferences: [{ name: "limit" }] };
const mail = (text) => `{ "mail": { ${text} } }`;

test("a tool gets what was meant, or the call fails and names the preference", async ({ home }) => {
  const client = await home.invent("mail", { read: own, other: own }, { title: "Apple Mail", preferences }).stdio();
  const cases = [
    [
      mail('"teamId": 1234567890123456789, "extra": 1.10, "n": 5'),
      { teamId: "1234567890123456789", extra: "1.10", n: 5 },
    ],
    [
      mail('"size": "Large", "loud": "Yes", "folder": "$HOME/My\\\\ Mail"'),
      { size: "L", loud: true, folder: home.path("My Mail") },
    ],
    [mail('"team_id": "a", "size": " large"'), { teamId: "a", size: "L" }],
    [mail('"Team": "a", "teamId": "a"'), { teamId: "a" }],
    [mail('"preferences": { "teamId": "a" }'), { teamId: "a" }],
    [mail('"limit": 1, "read": { "limit": 2 }, "other": { "limit": 3 }'), { limit: "2" }],
    [mail('"limit": 1, "other": { "limit": 3 }'), { limit: "1" }],
    ['{ "Apple Mail": { "teamId": "a" }, "mail": { "loud": 1 }, "mail": {} }', { teamId: "a", loud: true }],
    ['{ "extensions": { "mail": { "teamId": "a" } }, "mail.loud": true, "comment": "x" }', { teamId: "a", loud: true }],
    ['{ "gmail": { "teamId": "b" }, "mail": { "teamId": "a" } }', { teamId: "a" }],
    [mail('"size": "Medium"'), /line 1: "size" must be one of "S", "L"/],
    [mail('"loud": "ture"'), /"loud" must be true or false/],
    [mail('"teamId": ["hunter2"]'), /"teamId" must be one text/],
    [mail('"folder": "Documents"'), /"folder" must be a whole path/],
    [mail('"token": "${TOKEN}"'), /"token" must be the value itself/],
    [mail('"token": "hunter2",\n"token": "hunter3"'), /line 2: "token" is given twice/],
    [mail('"tokne": "hunter2"'), /"tokne" must be spelled "token"/],
    [mail('"teamId": 007'), /Put the value of "teamId" in double quotes/],
    ['{ "mial": { "token": "hunter2" } }', /"token" must be inside "mail"/],
    ['{ "token": "hunter2" }', /"token" must be inside "mail"/],
    ['{ "mail": "hunter2" }', /"mail" must be an object/],
  ];
  for (const [file, expected] of cases) {
    home.setPreferences(file);
    const { text, isError } = await call(client, "mail/read");
    expect([isError, text.includes("hunter")], `${file} ${text}`).toEqual([expected instanceof RegExp, false]);
    if (isError) expect(text).toMatch(expected);
    else expect(JSON.parse(text), file).toMatchObject(expected);
  }
});

test("the menu, doctor and list name the line, and the form mends it and each command's own value", async ({
  home,
}) => {
  home.invent("mail", { read: own, other: own }, { preferences });
  home.setPreferences('{ "mail": {\n"Size": "huge", "teamId": 1234567890123456789, "read": { "limit": 2 } } }');
  const raycast = await installRayBridge(home);
  const named = /line 2: "Size" must be one of/;
  expect(menuText((await raycast.menu()).items)).toMatch(named);
  expect((await home.cli(["doctor"])).stdout).toMatch(named);
  expect((await home.cli(["list"])).stderr).toMatch(named);

  const values = { size: "Large", "read/limit": "3", limit: "4" };
  const steps = [
    { item: "mail", action: "Set Preferences" },
    { values, action: "Save Preferences" },
  ];
  await raycast.run("manage-extensions", { steps });
  const client = await home.stdio();
  expect(await result(client, "mail/read")).toEqual({
    size: "L",
    teamId: "1234567890123456789",
    limit: "3",
    loud: false,
  });
  expect(await result(client, "mail/other")).toMatchObject({ limit: "4" });
});

test('a default of "" arrives, and an app has its name, path and bundle id', async ({ home }) => {
  const app = (name, bundleId) => {
    const path = home.path("Applications", "Utilities", `${name}.app`);
    home.write(`${path}/Contents/Info.plist`, `<key>CFBundleIdentifier</key>\n\t<string>${bundleId}</string>`);
    return { name, path, bundleId };
  };
  const [shell, editor] = [app("Made-up Shell", "com.example.shell"), app("Editor", "md.editor")];
  // In the binary form, as the system's own apps have it.
  home.write(`${editor.path}/Contents/Info.plist`, "bplist00 md.editor");
  home.write(home.path("bin", "plutil"), "#!/bin/sh\necho md.editor\n", 0o700);
  const declared = [
    { name: "empty", default: "" },
    { name: "byName", type: "appPicker", default: "Made-up Shell" },
    { name: "byId", type: "appPicker", default: "md.editor" },
    { name: "byPath", type: "appPicker" },
    { name: "none", type: "appPicker", default: "" },
  ];
  home.invent("a", { read }, { preferences: declared }).setPreferences({ a: { byPath: shell.path } });
  expect(await result(await home.stdio(), "a/read")).toEqual({ empty: "", byName: shell, byId: editor, byPath: shell });
});
