import { chmodSync, lstatSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { parse } from "jsonc-parser";
import { describe } from "vitest";
import { setExtensionEnabled } from "../../../src/core/catalog/changes";
import { changePreferences } from "../../../src/core/credentials/save-preferences";
import { writtenFor } from "../../../src/core/credentials/written";
import { decodeText } from "../../../src/core/settings/encoding";
import { patchJsonc } from "../../../src/core/settings/jsonc-patch";
import { resolvePaths } from "../../../src/core/settings/paths";
import { editPreferencesFile, readPreferencesFile } from "../../../src/core/settings/preferences-file";
import { editToolsConfig, readToolsConfig } from "../../../src/core/settings/tools-config";
import { expect, modeOf, SEEDED, test } from "../../support/fixtures.mjs";

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
};

const A = { name: "a", title: "A", preferences: [], entries: [] };
const read = (home) => readToolsConfig(resolvePaths(home.folder), []).config;
const disable = (home, name) => editToolsConfig(resolvePaths(home.folder), [], setExtensionEnabled(name, false));

describe("reading", () => {
  test.for(Object.keys(ENCODINGS))("both files as people save them, in %s", (encoding, { home }) => {
    home.setTools(
      ENCODINGS[encoding](
        '// mine\r\n{ "mode": "AllowList", /* é */ "extensions": { "é": { "enabled": "False", }, }, }\r\n',
      ),
    );
    home.setPreferences(ENCODINGS[encoding]('{ "a": { "token": "ü", }, // b\r\n}'));
    expect(read(home).mode).toBe("allowlist");
    expect(read(home).extensions.get("é").enabled).toBe(false);
    expect(writtenFor(readPreferencesFile(resolvePaths(home.folder), [A]), A).undeclared).toEqual([["token", "ü"]]);
  });

  test.for(["", " \n", "// later\n"])("a blank file, %j, is the default", (text, { home }) => {
    home.setTools(text);
    expect(read(home)).toEqual({ mode: "blocklist", extensions: new Map() });
  });

  test.for([
    ["{\n“mode”: 1}", /line 2: JSON takes only straight double quotes/],
    ['{"mode": "blocklist"\n"extensions": {}}', /line 2: comma expected/],
    ["```json\n{}\n```", /line 1: this is Markdown/],
    ["[]", /expected an object/],
  ])("%j is refused with its line, and never overwritten", ([text, error], { home }) => {
    home.setTools(text);
    expect(() => read(home)).toThrow(error);
    expect(() => disable(home, "b")).toThrow(error);
    expect(home.read(home.config("tools.json"))).toBe(text);
  });

  test("a broken preferences.json is not quoted", ({ home }) => {
    home.setPreferences('{ "a": { "token": hunter2 } }');
    expect(() => readPreferencesFile(resolvePaths(home.folder), [])).toThrow(
      /^(?!.*hunter2).*preferences\.json, line 1/,
    );
  });

  test("any config reads the same however it is saved", ({ home }) => {
    const settings = fc.record({ enabled: fc.boolean(), tools: fc.array(fc.stringMatching(/^\w[\w.-]*$/)) });
    const extensions = fc.dictionary(
      fc.string({ unit: "grapheme" }).filter((name) => !/^\s*[$/_#]/.test(name)),
      settings,
      { maxKeys: 4 },
    );
    const encode = fc.constantFrom(...Object.values(ENCODINGS));
    fc.assert(
      fc.property(extensions, encode, fc.constantFrom("\n", "\r\n", " // note\n"), (extensions, encode, lineEnd) => {
        home.setTools(encode(JSON.stringify({ extensions }, null, 2).replaceAll("\n", lineEnd)));
        expect(Object.fromEntries(read(home).extensions)).toMatchObject(extensions);
      }),
      SEEDED,
    );
  });

  test("any bytes give a config or an error that names the file", ({ home }) => {
    fc.assert(
      fc.property(fc.oneof(fc.uint8Array(), fc.json()), (content) => {
        home.setTools(Buffer.from(content));
        try {
          expect(read(home).mode).toMatch(/list$/);
        } catch (error) {
          expect(error.message).toMatch(/tools\.json, line \d+: /);
        }
      }),
      SEEDED,
    );
  });
});

describe("editing", () => {
  test("keeps comments, unknown keys, the mode bits and a link", ({ home }) => {
    const real = home.path("dotfiles", "tools.json");
    home.write(
      real,
      '{\n  // why\n  "x": 1,\n  "extensions": {\n    "a": { "enabled": true, "y": 2 } // mine\n  }\n}\n',
    );
    chmodSync(real, 0o640);
    home.write(home.config("other"), "");
    symlinkSync(real, home.config("tools.json"));
    disable(home, "a");
    expect(home.read(real)).toBe(
      '{\n  // why\n  "x": 1,\n  "extensions": {\n    "a": { "enabled": false, "y": 2 } // mine\n  }\n}\n',
    );
    expect(lstatSync(home.config("tools.json")).isSymbolicLink()).toBe(true);
    expect(modeOf(real)).toBe(0o640);
  });

  test.for(Object.keys(ENCODINGS))("keeps the encoding %s", (encoding) => {
    expect(decodeText(ENCODINGS[encoding]("{}")).encode('{"é":1}')).toEqual(ENCODINGS[encoding]('{"é":1}'));
  });

  test("writers in many processes lose nothing", async ({ home }) => {
    const names = [..."abcdefgh"];
    names.forEach((name) => home.invent(name, { tool: () => 1 }));
    await Promise.all(names.map((name) => home.cli(["disable", name])));
    expect([...read(home).extensions.keys()].sort()).toEqual(names);
  });

  test("preferences.json becomes private, and keeps what it had", ({ home }) => {
    home.write(home.config("preferences.json"), '{ "a": { "old": 1, "gone": 2 }, "b": {} }', 0o644);
    const changes = [
      { extension: A, preference: { name: "gone" } },
      { extension: A, preference: { name: "new" }, value: "x" },
    ];
    editPreferencesFile(resolvePaths(home.folder), [A], (file) => changePreferences(file, changes));
    expect(JSON.parse(home.read(home.config("preferences.json")))).toEqual({ a: { old: 1, new: "x" }, b: {} });
    expect(modeOf(home.config("preferences.json"))).toBe(0o600);
  });

  test("any patch gives the target, and keeps every comment", () => {
    const key = fc.constantFrom("a", "b", "c", 'q"');
    const { object } = fc.letrec((tie) => ({
      object: fc.dictionary(key, fc.oneof({ maxDepth: 2 }, fc.boolean(), fc.subarray(["x", "y", "z"]), tie("object")), {
        noNullPrototype: true,
      }),
    }));
    const gaps = fc.array(fc.constantFrom("", " ", "\n", "\r\n  ", " // #\n", " /* # */ "), { minLength: 1 });
    const sorted = (json) =>
      JSON.parse(JSON.stringify(json, (_key, value) => (Array.isArray(value) ? value.toSorted() : value)));
    fc.assert(
      fc.property(object, object, gaps, fc.boolean(), (before, target, gaps, hasTrailingCommas) => {
        const json = JSON.stringify(before).replace(/(?<![{[])[}\]]/g, hasTrailingCommas ? ",$&" : "$&");
        let index = 0;
        const text = json.replace(
          /[{}[\],:]/g,
          (token) => gaps[index++ % gaps.length] + token + gaps[index++ % gaps.length],
        );
        const patched = patchJsonc(text, target);
        const errors = [];
        expect(sorted(parse(patched, errors, { allowTrailingComma: true }))).toEqual(sorted(target));
        expect(errors).toEqual([]);
        expect(patched.split("#").length).toBe(text.split("#").length);
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });
});
