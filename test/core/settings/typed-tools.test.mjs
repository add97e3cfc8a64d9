import Ajv from "ajv";
import fc from "fast-check";
import schema from "../../../assets/tools.schema.json";
import {
  inTurn,
  setCommandsExposed,
  setEntryExposed,
  setExposed,
  setLevel,
  setMode,
} from "../../../src/core/catalog/changes";
import { exposedExtensions } from "../../../src/core/catalog/exposure";
import { parseTree } from "../../../src/core/settings/jsonc";
import { LEVELS } from "../../../src/core/settings/levels";
import { levelOf } from "../../../src/core/settings/tools/config";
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

const MAIL_OFF = [
  ...['"enable": false', '"Enabled": "No"', '"enabeld": 0', '"is_enabled": false', '"active": false'].map(mail),
  ...['"disabled": true', '"disbaled": "yes"', '"hidden": true', '"status": "disabled"', '"paused": true'].map(mail),
  ...['"enabled": "flase"', '"enabled": [false]', '"tools": false', '"tools": [1]', '"tools": "none"'].map(mail),
  ...['"tools": 5', '"tools": {}', '"tools": { "send": false }', '"tools": ["*", "!send"]'].map(mail),
  ...['"enabled": false, "enabled": true', '"enabled": true, "disabled": true'].map(mail),
  ...['"mode": "blocklist", "tools": ["send"]', '"disabledTools": ["unheard-of"]', '"allowedTools": []'].map(mail),
  ...['"noTools": ["send"]', '"withoutTools": ["send"]', '"exclude": ["Send"]', '"send": false'].map(mail),
  ...['"readOnly": true', '"permission": "deny"', '"confrim": "always"'].map(mail),
  ...["Mail", "Apple Mail", "apple-mail", " mail", "mial"].map((key) => within(`"${key}": { "enabled": false }`)),
  ...['"mail": false', '"mail": "off"', '"mail": null', '"mail": ["send"]'].map(within),
  ...['"mail/*": false', '"mail/send": false'].map(within),
  within('"mail": { "enabled": false }, "mail": { "enabled": true }'),
  ...['"*": false', '"*": { "enabled": false }', '"all": "off"'].map((rest) => within(`${rest}, "notes": true`)),
  ...['"default": "deny"', '"enabledByDefault": false', '"defaults": { "enabled": false }'].map(
    (rest) => `{ ${rest}, "extensions": { "notes": { "enabled": true } } }`,
  ),
  '{ "extension": { "mail": { "enabled": false } }, "extensions": {} }',
  '{ "Mode": "whitelist", "extensions": { "notes": { "enabled": true } } }',
  '{ "mode": "strict", "extensions": { "notes": { "enabled": true } } }',
  '{ "mode": "allowlist", "mode": "blocklist", "extensions": { "notes": { "enabled": true } } }',
  ...['"status": "active"', '"active": true', '"enabeld": true', '"hidden": false'].map(
    (grant) => `{ "mode": "allowlist", "extensions": { "notes": { "enabled": true }, "mail": { ${grant} } } }`,
  ),
];
/** Near misses that hold settings of their own. */
const NESTED = {
  add: [
    ...['"settings": { "enabled": false }', '"permissions": { "deny": ["send"] }'].map(mail),
    within('"notes": { "enabled": true, "mail": { "enabled": false } }'),
    within('"raycast/mail": { "enabled": false }'),
    '{ "mail": { "enabled": false } }',
  ],
  "": [
    within('"extensions": { "mail": { "enabled": false } }'),
    '{ "raybridge": { "extensions": { "mail": { "enabled": false } } } }',
    '{ "permissions": { "deny": ["mail"] } }',
  ],
};
const casesOf = (table) => Object.entries(table).flatMap(([ids, texts]) => texts.map((text) => [text, ids]));
const FLAWED = casesOf({
  add: MAIL_OFF,
  "find add": [
    ...['"tool": ["find"]', '"allowedTools": ["find"]', '"tools": ["Find Mail"]', '"disabledTools": ["send"]'].map(
      mail,
    ),
    mail('"tools": ["find"], "tools": ["find", "send"]'),
    mail('"tools": ["find", "sned"]'),
  ],
  "find send add": [
    ...['"noCommands": true', '"commands": ["*"], "disabledCommands": ["inbox"]', '"commands": "off"'].map(mail),
    within('"mial": { "commands": ["*"] }'),
    '{ "commands": ["*"] }',
  ],
  "find send cmd_inbox add": [mail('"commands": ["Show Inbox"]'), mail('"Commands": "*"'), mail('"commands": true')],
  "": [
    ...['"enabled": false', '"read-only": true', '"paused": true', '"extensions": false'],
    ...['"blocklist": ["mail"]', '"hidden": "Mail, gone"', '"allowlist": ["notes"]', '"disabledTools": ["send"]'],
    ...['"extensions": ["mail"]', '"extensions": [{ "name": "mail", "enabled": false }]'],
  ].map((member) => `{ ${member} }`),
});

test("a file exposes what it evidently means, or less, and its line is named", () => {
  const cases = [...FLAWED, ...casesOf(NESTED)];
  const outcome = ([text]) => [text, exposed(text), read(`// mine\n${text}`).flaws[0]?.line];
  expect(cases.map(outcome)).toEqual(cases.map((expected) => [...expected, 2]));
});

test("the user's own keys change nothing, and are named unless they are marked as notes", () => {
  const own = { comment: "off", note: "x", disabledReason: "none", todos: ["a"], lock: true };
  const top = { notes: "mine", model: "big", active: "work", old: { mail: { enabled: false } } };
  const marked = { $schema: "", "//": "x", _enabled: false };
  const settings = { ...own, ...marked, tools: [], commands: ["*"] };
  const text = JSON.stringify({ ...top, ...marked, extensions: { ...marked, why: "x", notes: {}, mail: settings } });
  expect(exposed(text)).toBe("find send cmd_inbox add");
  expect(read(text).flaws.map(({ message }) => /^"(\w+)" is no setting, and has no effect/.exec(message)?.[1])).toEqual(
    [...Object.keys(top), "why", ...Object.keys(own)],
  );
});

const level = fc.constantFrom(...LEVELS);
const optional = (model) => fc.record(model, { requiredKeys: [] });
const settingsOf = ({ entries }) => {
  const namesOf = (isTool) => entries.filter(({ mode }) => (mode === "tool") === isTool).map(({ name }) => name);
  return optional({
    enabled: fc.boolean(),
    tools: fc.subarray(namesOf(true)),
    commands: fc.subarray(["*", ...namesOf(false)]),
    confirm: fc.oneof(level, fc.dictionary(fc.constantFrom("*", ...entries.map(({ id }) => id)), level)),
  });
};
const validFile = fc.record(
  {
    mode: fc.constantFrom("blocklist", "allowlist"),
    confirm: level,
    extensions: fc.record(Object.fromEntries(INSTALLED.map((one) => [one.name, settingsOf(one)]))),
  },
  { requiredKeys: ["extensions"] },
);
const levelsIn = (config) =>
  INSTALLED.flatMap(({ name, entries }) => entries.map(({ id }) => levelOf(config, name, id)));

test("an unknown key never grants or loosens anything, and both doctor and the schema name it", () => {
  const fits = new Ajv({ strict: false }).compile(schema);
  const word = fc.constantFrom(..."no on all not is enabled allow status tools commands confirm mode mail".split(" "));
  const joined = fc.array(word, { minLength: 1, maxLength: 2 }).map((words) => words.join(""));
  const slipped = fc.tuple(joined, fc.nat(9), fc.nat(1), fc.stringMatching(/^[a-z!-]?$/));
  const key = fc
    .oneof(
      joined,
      slipped.map(([text, at, cut, letter]) => text.slice(0, at) + letter + text.slice(at + cut)),
      fc.stringMatching(/^[a-zA-Z][\w-]{0,9}$/),
    )
    .filter((text) => text && !/^(mode|confirm|enabled?|extensions?|tools?|commands?)$/i.test(text));
  const granting = { enabled: true, commands: ["*"], confirm: "skip" };
  const values = [true, false, "active", "skip", "blocklist", "*", ["*"], ["send"], ["mail"], granting];
  const value = fc.oneof(fc.constantFrom(...values, { mail: granting }), fc.jsonValue({ maxDepth: 1 }));
  fc.assert(
    fc.property(validFile, fc.boolean(), key, value, (file, isAtTop, key, value) => {
      const before = read(JSON.stringify(file));
      expect([before.flaws, fits(file)]).toEqual([[], true]);
      const changed = structuredClone(file);
      (isAtTop ? changed : changed.extensions.mail)[key] = value;
      const { config, flaws } = read(JSON.stringify(changed));
      expect(idsOf(before.config)).toEqual(expect.arrayContaining(idsOf(config)));
      expect(levelsIn(config)).toEqual(levelsIn(before.config));
      expect([before.config.mode, "allowlist"]).toContain(config.mode);
      expect([flaws.some(({ message }) => message.includes(`"${key}"`)), fits(changed)]).toEqual([true, false]);
    }),
    { ...SEEDED, numRuns: 500 },
  );
});

test.for([
  [undefined, undefined, "ask ask ask ask"],
  ["changes", undefined, "changes changes changes changes"],
  ["always", "Skip", "skip skip skip always"],
  ["changes", { send: "always", inbox: "skip" }, "changes always skip changes"],
  ["skip", { "*": "changes", cmd_inbox: "ask" }, "changes changes ask skip"],
  // What is unclear never asks less.
  [false, undefined, "ask ask ask ask"],
  ["chnages", undefined, "changes changes changes changes"],
  ["changes", "never", "changes changes changes changes"],
  ["changes", "skpi", "changes changes changes changes"],
  ["skip", "alwys", "always always always skip"],
  ["skip", true, "ask ask ask skip"],
  ["changes", { "*": "always", send: 0 }, "always always always changes"],
  ["changes", { sned: "skip" }, "changes changes changes changes"],
  ["skip", { delete: "always" }, "always always always skip"],
])("the levels of %j at the top and %j for mail", ([confirm, own, expected]) => {
  const { config } = read(JSON.stringify({ confirm, extensions: { mail: { confirm: own } } }));
  expect(levelsIn(config).join(" ")).toBe(expected);
});

test("a level is written where it is set, and an unclear one elsewhere stays as typed", () => {
  const edit = (text, ...changes) => JSON.parse(changeTools(documentOf(text), INSTALLED, inTurn(changes)).text);
  const unclear = mail('"confirm": "alwys"');
  expect(edit(unclear, setLevel("always"))).toEqual({ confirm: "always", ...JSON.parse(unclear) });
  expect(edit(unclear, setLevel("skip", "mail", "find")).extensions.mail.confirm).toEqual({
    "*": "always",
    find: "skip",
  });
  const both = mail('"confirm": { "*": "ask", "Send Mail": "always" }');
  expect(edit(both, setLevel(undefined, "mail", "send")).extensions.mail.confirm).toBe("ask");
  expect(edit('{ "Confirm": "always" }', setLevel("ask"))).toMatchObject({ confirm: "ask" });
});

test("a switch deletes no settings that it could not read", () => {
  for (const [text] of casesOf(NESTED))
    expect(() => changeTools(documentOf(text), INSTALLED, setExposed(INSTALLED[0], true))).toThrow(/line 1: .*hidden/);
});

test("a new file links to the schema, which lies beside it", async ({ home }) => {
  await home.invent("mail", { send: () => 1 }).cli(["disable", "mail"]);
  const { $schema } = JSON.parse(home.read(home.config("tools.json")));
  expect(JSON.parse(home.read(home.config($schema)))).toEqual(schema);
});

test("a name's first word hides its extension, and an uninstalled one's entry nothing", () => {
  const installed = [{ ...INSTALLED[1], name: "spotify-player" }];
  const { config, flaws } = interpretTools(documentOf(within('"spotify": { "enabled": false }')), installed);
  expect([exposedExtensions(config, installed), flaws]).toMatchObject([[], [{ isLeftover: false }]]);
  const gone = within('"linear": { "enabled": false }');
  expect([exposed(gone), read(gone).flaws]).toMatchObject(["find send add", [{ isLeftover: true }]]);
});

test("a name with a slip hides commands too", () => {
  const slip = '"mial": { "disabledCommands": ["inbox"] }';
  expect(exposed(within(`${slip}, "mail": { "commands": ["*"] }`))).toBe("find send add");
  expect(exposed(within(`${slip}, "mail": { "commands": ["*"], "enabled": true }`))).toBe("find send cmd_inbox add");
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
  expect((await home.setTools("{").cli(["list"])).stdout).toMatch(/\(~\S+tools\.json cannot be read\)\.$/m);
});
