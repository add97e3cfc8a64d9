import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { importPreferences } from "../../../src/core/import/import-preferences";
import { Skimmer } from "../../../src/core/import/skim";
import { resolvePaths } from "../../../src/core/settings/paths";
import { call, expect, filesIn, modeOf, SEEDED, test } from "../../support/fixtures.mjs";
import { installRayBridge } from "../../support/raycast-app.mjs";
import { classic, framed, payloadOf, wrapped } from "../../support/raycast-export.mjs";

const PASSPHRASE = " private phrase é ";
const EXPORTED = {
  mail: {
    values: { token: "secret-1", mine: "theirs", loud: false, size: "gone", lastUsed: "private note", blank: "" },
    commands: { inbox: { limit: "5", sort: "date", ranAt: 1 }, sent: { limit: "9", sort: "date" } },
  },
  elsewhere: { values: { token: "private" } },
};
const [ONE, TWO] = [1, 2].map((generation) => payloadOf(generation, EXPORTED));
const LAYOUTS = {
  "schema 3": (passphrase) => framed(TWO, passphrase),
  "schema 2": (passphrase) => wrapped(TWO, passphrase, 2),
  "schema 1": (passphrase) => wrapped(TWO, passphrase, 1),
  "Raycast 1": (passphrase) => classic(ONE, passphrase),
};
const BEFORE = '{ "mail": { "mine": "kept" } } // mine';
const AFTER = {
  mail: {
    mine: "kept",
    token: "secret-1",
    loud: false,
    sort: "date",
    cmd_inbox: { limit: "5" },
    cmd_sent: { limit: "9" },
  },
};

function setUp(home, bytes) {
  const run = () => api.showHUD(`limit ${api.getPreferenceValues().limit}`);
  const command = { run, mode: "no-view", preferences: [{ name: "limit", required: true }, { name: "sort" }] };
  const preferences = [
    { name: "token", type: "password", required: true },
    { name: "loud", type: "checkbox", default: true },
    { name: "size", type: "dropdown", data: [{ value: "s" }] },
    ...["mine", "blank"].map((name) => ({ name })),
  ];
  home.invent("mail", { find: () => 1 }, { preferences, commands: { inbox: command, sent: command } });
  home.setPreferences(BEFORE).write(home.path("my.rayconfig"), bytes);
  return home.path("my.rayconfig");
}
const run = (home, bytes, passphrase = PASSPHRASE) =>
  importPreferences(resolvePaths(home.folder), setUp(home, bytes), async () => passphrase);
const saved = (home) => home.read(home.config("preferences.json"));
const savedJson = (home) => JSON.parse(saved(home).replace("// mine", ""));

test.for(Object.keys(LAYOUTS))(
  "%s gives the declared preferences, or a reason and no change",
  async (name, { home }) => {
    for (const passphrase of [PASSPHRASE, undefined]) {
      const bytes = LAYOUTS[name](passphrase);
      await run(home, bytes);
      expect(savedJson(home)).toEqual(AFTER);
      for (const length of [0, 10, 40, bytes.length - 16, bytes.length - 1]) {
        await expect(run(home, bytes.subarray(0, length))).rejects.toThrow(/cut short/);
        expect(saved(home)).toBe(BEFORE);
      }
    }
    await expect(run(home, LAYOUTS[name](PASSPHRASE), "other")).rejects.toThrow(/passphrase is wrong/);
    expect(saved(home)).toBe(BEFORE);
  },
);

test("namesakes are told apart by their owner, and a UUID's letter case does not count", async ({ home }) => {
  home.invent("team", { find: () => 1 }, { owner: "acme", author: "ann", preferences: [{ name: "token" }] });
  const extensions = [
    { uuid: "aa", name: "team", author: "ann" },
    { uuid: "Bb", name: "team", author: "ann", owner: "acme" },
  ];
  const settings = { nodeExtensions: ["aa", "bB"].map((uuid) => ({ id: `e:n:${uuid}`, meta: { token: uuid } })) };
  await run(home, framed({ nodeExtensions: { extensions }, settings }));
  expect(savedJson(home).team).toEqual({ token: "bB" });
});

test("what is unknown, forged or too large is refused by its cause", async ({ home }) => {
  const forged = framed(TWO, PASSPHRASE);
  forged[forged.length - 1] ^= 1;
  const filler = gzipSync(Buffer.alloc(2 ** 24, "a"));
  for (const [bytes, reason] of [
    [framed(TWO, PASSPHRASE, 4), /unknown version \(4\)/],
    [wrapped(TWO, PASSPHRASE, 7), /unknown version \(7\)/],
    [Buffer.from("RAYCFG4\n and so on"), /unknown version \(4\)/],
    [gzipSync("plain words"), /not a Raycast export/],
    [framed({ notes: [] }), /holds no extensions/],
    [forged, /damaged/],
    [Buffer.concat([gzipSync('{"a":"'), ...Array(65).fill(filler)]), /more than 1024 MB/],
  ]) {
    await expect(run(home, bytes)).rejects.toThrow(reason);
    expect(saved(home)).toBe(BEFORE);
  }
});

test("the command reports names alone, exposes nothing, and each command gets its own value", async ({ home }) => {
  const file = setUp(home.install("tracker"), framed(TWO, PASSPHRASE));
  home.setPreferences({ mail: { mine: "kept" }, tracker: { server: "x" } });
  expect(await home.cli(["import", file], { input: "" })).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("needs its passphrase"),
  });
  const { exitCode, stdout, stderr } = await home.cli(["import", file], { input: `${PASSPHRASE}\r\nmore` });
  expect([exitCode, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(
    /Ready\n {2}mail: imported token, loud, limit, sort; kept your own mine; could not use size\n\nStill needs a sign-in.*\n {2}tracker\n\nNot installed here\n {2}elsewhere\n\nDelete the export/,
  );
  for (const written of filesIn(home.config())) expect(home.read(written)).not.toContain("private");
  expect([existsSync(home.config("tools.json")), modeOf(home.config("preferences.json"))]).toEqual([false, 0o600]);

  await home.cli(["enable", "mail/*"]);
  const client = await home.stdio();
  expect(JSON.stringify(await call(client, "mail/cmd_inbox"))).toContain("limit 5");
  expect(JSON.stringify(await call(client, "mail/cmd_sent"))).toContain("limit 9");
});

test("Manage Extensions imports in another process, with the passphrase on no command line", async ({ home }) => {
  const file = setUp(home, wrapped(TWO, PASSPHRASE, 2));
  const raycast = await installRayBridge(home);
  const submit = (passphrase) => ({ values: { file, passphrase }, action: "Import Preferences" });
  const open = { item: "Import from Raycast", action: "Import from Raycast" };
  const refused = await raycast.run("manage-extensions", { steps: [open, submit("other")] });
  expect(JSON.stringify(refused)).toContain("The passphrase is wrong");
  const { markdown } = await raycast.run("manage-extensions", {
    context: { screen: "import" },
    steps: [submit(PASSPHRASE)],
  });
  expect(markdown).toMatch(/Imported 4 preferences[^]*Delete the export[^]*Ready/);
  expect([savedJson(home), raycast.all("spawn").length]).toEqual([AFTER, 2]);
  expect(JSON.stringify([raycast.events, markdown])).not.toMatch(/private|secret/);
});

test("skimming finds the same values as parsing, however the text is cut into chunks", () => {
  const text = fc.string({ unit: fc.constantFrom(...'\\\\""{}[],:a é') });
  const value = fc.oneof(text, fc.jsonValue({ maxDepth: 2 }), fc.array(fc.record({ b: text })));
  const json = fc.record({ x: value, a: fc.record({ y: value, b: value }), c: value, z: fc.record({ c: value }) });
  fc.assert(
    fc.property(json, fc.integer({ min: 1, max: 9 }), fc.nat(2), (json, size, indent) => {
      const bytes = Buffer.from(JSON.stringify(json, null, indent));
      const skimmer = new Skimmer(["a.b", "c"]);
      const pieces = [];
      for (let at = 0; at < bytes.length; at += size) pieces.push(...skimmer.read(bytes.subarray(at, at + size)));
      const found = (path) =>
        JSON.parse(Buffer.concat(pieces.filter((one) => one.path === path).map((one) => one.bytes)));
      expect(JSON.stringify([found("a.b"), found("c"), skimmer.isWhole])).toBe(
        JSON.stringify([json.a.b, json.c, true]),
      );
    }),
    SEEDED,
  );
});
