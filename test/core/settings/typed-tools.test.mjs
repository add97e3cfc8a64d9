import fc from "fast-check";
import { setCommandsExposed, setEntryExposed, setExposed, setMode } from "../../../src/core/catalog/changes";
import { exposedExtensions } from "../../../src/core/catalog/exposure";
import { parseTree } from "../../../src/core/settings/jsonc";
import { changeTools } from "../../../src/core/settings/tools/edit";
import { interpretTools } from "../../../src/core/settings/tools/interpret";
import { expect, refusal, result, SEEDED, test } from "../../support/fixtures.mjs";
import { installRayBridge, menuText } from "../../support/raycast-app.mjs";

const tool = (name, title) => ({ id: name, name, title, mode: "tool" });
const inbox = { id: "cmd_inbox", name: "inbox", title: "Show Inbox", mode: "view" };
const INSTALLED = [
  { name: "mail", title: "Apple Mail", entries: [tool("find", "Find Mail"), tool("send", "Send Mail"), inbox] },
  { name: "notes", title: "Notes", entries: [tool("add", "Add Note")] },
];

const documentOf = (text) => ({ file: "tools.json", text, root: parseTree(text, [], { allowTrailingComma: true }) });
const read = (text) => interpretTools(documentOf(text), INSTALLED);
const idsOf = (config) => exposedExtensions(config, INSTALLED).flatMap(({ entries }) => entries.map(({ id }) => id));
const exposed = (text) => idsOf(read(text).config).join(" ");
const within = (text) => `{ "extensions": { ${text} } }`;
const mail = (text) => within(`"mail": { ${text} }`);

const FLAWED = Object.entries({
  add: [
    ...['"enable": false', '"Enabled": "No"', '"enabeld": 0', '"is_enabled": false', '"active": false'].map(mail),
    ...['"disabled": true', '"disbaled": "yes"', '"hidden": true', '"status": "disabled"'].map(mail),
    ...['"enabled": "flase"', '"enabled": [false]', '"tools": false', '"tools": [1]', '"tools": "none"'].map(mail),
    ...['"enabled": false, "enabled": true', '"enabled": true, "disabled": true'].map(mail),
    ...['"mode": "blocklist", "tools": ["send"]', '"disabledTools": ["unheard-of"]'].map(mail),
    ...["Mail", "Apple Mail", "apple-mail", " mail", "mial", "raycast/mail"].map((key) =>
      within(`"${key}": { "enabled": false }`),
    ),
    ...['"mail": false', '"mail": "off"', '"mail": null', '"mail": ["send"]', '"mail/*": false'].map(within),
    within('"mail": { "enabled": false }, "mail": { "enabled": true }'),
    within('"notes": { "enabled": true, "mail": { "enabled": false } }'),
    within('"mode": "allowlist", "notes": { "enabled": true }'),
    within('"extensions": { "mail": { "enabled": false } }'),
    '{ "extension": { "mail": { "enabled": false } }, "extensions": {} }',
    '{ "mail": { "enabled": false } }',
    '{ "raybridge": { "extensions": { "mail": { "enabled": false } } } }',
    ...['"readOnly": true', '"permission": "deny"', '"allowedTools": []'].map(mail),
    ...['"settings": { "enabled": false }', '"permissions": { "deny": ["send"] }'].map(mail),
    ...['"*": false', '"*": { "enabled": false }', '"all": "off"'].map((rest) => within(`${rest}, "notes": true`)),
    ...['"default": "deny"', '"enabledByDefault": false', '"defaults": { "enabled": false }'].map(
      (rest) => `{ ${rest}, "extensions": { "notes": { "enabled": true } } }`,
    ),
    '{ "permissions": { "deny": ["mail"] } }',
    '{ "blocklist": ["mail"] }',
    '{ "disabledExtensions": "Mail, gone" }',
    '{ "allowlist": ["notes"] }',
    '{ "mode": "blocklist", "extensions": ["mail"] }',
    '{ "extensions": [{ "name": "mail", "enabled": false }] }',
    '{ "Mode": "whitelist", "extensions": { "notes": { "enabled": true } } }',
    '{ "mode": "strict", "extensions": { "notes": { "enabled": true } } }',
    '{ "mode": "allowlist", "mode": "blocklist", "extensions": { "notes": { "enabled": true } } }',
  ],
  "find add": [
    ...['"tool": ["find"]', '"tools": "find"', '"allowedTools": ["find"]', '"tools": ["Find Mail"]'].map(mail),
    ...['"disabledTools": ["send"]', '"exclude": ["Send"]', '"block": ["snd"]', '"send": false'].map(mail),
    ...['"tools": { "send": false }', '"tools": ["!send"]', '"tools": { "exclude": ["send"] }'].map(mail),
    mail('"tools": ["find"], "tools": ["find", "send"]'),
    mail('"tools": ["find", "sned"]'),
    within('"mail/send": false'),
    '{ "disabledTools": ["send"] }',
  ],
  "find send add": [mail('"commands": ["*"], "disabledCommands": ["inbox"]'), within('"mial": { "commands": ["*"] }')],
  "find send cmd_inbox add": [mail('"commands": ["Show Inbox"]'), mail('"commands": "*"')],
  "": ['{ "enabled": false }', '{ "read-only": true }', '{ "extensions": ["mail"] }', '{ "extensions": false }'],
}).flatMap(([ids, texts]) => texts.map((text) => [text, ids]));

test("a file exposes what it evidently means, or less, and its line is named", () => {
  const outcome = ([text]) => [text, exposed(text), read(`// mine\n${text}`).flaws[0]?.line];
  expect(FLAWED.map(outcome)).toEqual(FLAWED.map((expected) => [...expected, 2]));
});

test("the documented form and the user's own keys have no flaw", () => {
  const own =
    '"comment": "off", "note": "x", "disabledReason": "none", "_enabled": false, "todos": ["a"], "lock": true';
  const text = `{ ${own}, "notes": "mine", "model": "big", "active": "work", "old": { "mail": { "enabled": false } }, "$schema": "",
    "extensions": { "//": "x", "comment": "x", "notes": {}, "mail": { ${own}, "tools": [], "commands": ["*"] } } }`;
  expect([exposed(text), read(text).flaws]).toEqual(["find send cmd_inbox add", []]);
});

test("a name's first word hides its extension, and an uninstalled one's entry nothing", () => {
  const installed = [{ ...INSTALLED[1], name: "spotify-player" }];
  const { config, flaws } = interpretTools(documentOf(within('"spotify": { "enabled": false }')), installed);
  expect([exposedExtensions(config, installed), flaws]).toMatchObject([[], [{ isLeftover: false }]]);
  const gone = within('"linear": { "enabled": false }');
  expect([exposed(gone), read(gone).flaws]).toMatchObject(["find send add", [{ isLeftover: true }]]);
});

test("no edit of one key that keeps it evidently a block exposes the tool", () => {
  const BLOCKS = [
    '{"extensions":{"mail":{"enabled":false}}}',
    '{"extensions":{"mail":{"disabled":true}}}',
    '{"extensions":{"mail":{"enabled":true,"tools":["find"]}}}',
    '{"mode":"allowlist","extensions":{"notes":{"enabled":true}}}',
  ];
  const slips = [
    (key, at) => key.slice(0, at) + key.slice(at + 1),
    (key, at, letter) => key.slice(0, at) + letter + key.slice(at),
    (key, at, letter) => key.slice(0, at) + letter + key.slice(at + 1),
    (key, at) => key.slice(0, at) + key.charAt(at + 1) + key.charAt(at) + key.slice(at + 2),
    (key, at) => key.slice(0, at) + key.slice(at).toUpperCase(),
    (key) => ` ${key} `,
    (key) => `${key}s`,
  ];
  const letter = fc.constantFrom(..."abcdefghijklmnopqrstuvwxyz- ");
  fc.assert(
    fc.property(fc.constantFrom(...BLOCKS), fc.nat(), fc.nat(), fc.constantFrom(...slips), letter, (text, ...edit) => {
      const [which, at, slip, letter] = edit;
      const keys = [...text.matchAll(/"(\w+)":/g)].map(([, key]) => key);
      const key = keys[which % keys.length];
      const edited = text.replace(`"${key}":`, `"${slip(key, at % key.length, letter)}":`);
      expect(exposed(edited), edited).not.toContain("send");
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

test("every switch works on such a file, changes nothing else, and keeps the comments", () => {
  const changes = [
    setMode(INSTALLED, "allowlist"),
    setMode(INSTALLED, "blocklist"),
    ...[true, false].flatMap((isOn) =>
      INSTALLED.flatMap((extension) => [
        setExposed(extension, isOn),
        setCommandsExposed(extension, isOn),
        ...extension.entries.map((entry) => setEntryExposed(extension, entry, isOn)),
      ]),
    ),
  ];
  for (const [flawed] of FLAWED) {
    const text = flawed.replace(/: /g, ": /* # */ ");
    for (const change of changes) {
      const wanted = change(read(text).config);
      const after = changeTools(documentOf(text), INSTALLED, change).text;
      const facts = (config, of) => [config.mode, idsOf(config), of.split("#").length];
      expect(facts(read(after).config, after), `${text}\n${after}`).toEqual(facts(wanted, text));
    }
  }
});

test("the server obeys such a file; the menu, doctor and list name the line; a switch mends it", async ({ home }) => {
  home.invent("mail", { send: () => 1 }).invent("notes", { add: () => 1 });
  const [client, raycast] = [await home.stdio(), await installRayBridge(home)];
  home.setTools('{ "extensions": {\n  "Mail": { "enabled": "maybe" }\n} }');
  expect([await refusal(client, "mail/send"), await result(client, "notes/add")]).toEqual([expect.any(String), 1]);
  const named = /line 2: "enabled" must be true or false\. Until then mail is hidden/;
  expect(await home.cli(["doctor"])).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(named) });
  expect(await home.cli(["list"])).toMatchObject({
    stdout: expect.stringContaining("correct line 2"),
    stderr: expect.stringMatching(named),
  });
  expect(menuText((await raycast.click("mail (off)", "Expose to Clients")).items)).toMatch(named);
  expect(JSON.parse(home.read(home.config("tools.json")))).toEqual({ extensions: { mail: { enabled: true } } });
  expect(await result(client, "mail/send")).toBe(1);
  expect((await home.setTools("{").cli(["list"])).stdout).toMatch(/\(~\S+tools\.json cannot be read\)\.$/);
});
