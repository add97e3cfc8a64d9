import fc from "fast-check";
import { setEntryExposed, setMode } from "../../../src/core/catalog/changes";
import { exposedExtensions } from "../../../src/core/catalog/exposure";
import { expect, SEEDED, test } from "../../support/fixtures.mjs";

const tool = (name) => ({ id: name, name, mode: "tool" });
const command = (name) => ({ id: `cmd_${name}`, name, mode: "view" });
const INSTALLED = [
  { name: "both", entries: [tool("a"), tool("b"), command("a"), command("c")] },
  { name: "tools", entries: [tool("a")] },
  { name: "commands", entries: [command("c")] },
];

const names = fc.subarray(["a", "b", "c", "gone"]);
const settings = fc.record({
  enabled: fc.constantFrom(true, false, undefined),
  tools: names,
  commands: names,
  confirm: fc.constant("ask"),
});
const mode = fc.constantFrom("blocklist", "allowlist");
const config = fc.record({
  mode,
  extensions: fc
    .dictionary(fc.constantFrom(...INSTALLED.map(({ name }) => name)), settings)
    .map((all) => new Map(Object.entries(all))),
});
const target = fc.constantFrom(
  ...INSTALLED.flatMap((extension) => extension.entries.map((entry) => [extension, entry])),
);
const exposed = (config) =>
  new Set(
    exposedExtensions(config, INSTALLED).flatMap(({ name, entries }) => entries.map(({ id }) => `${name}/${id}`)),
  );

test("without settings, a blocklist exposes tools and an allowlist nothing; neither a command", () => {
  expect([...exposed({ mode: "blocklist", extensions: new Map() })]).toEqual(["both/a", "both/b", "tools/a"]);
  expect([...exposed({ mode: "allowlist", extensions: new Map() })]).toEqual([]);
});

test("a toggle changes that entry, and no other", () => {
  fc.assert(
    fc.property(config, target, fc.boolean(), (before, [extension, entry], isOn) => {
      const expected = exposed(before);
      expected[isOn ? "add" : "delete"](`${extension.name}/${entry.id}`);
      expect(exposed(setEntryExposed(extension, entry, isOn)(before))).toEqual(expected);
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

test("switching the mode keeps what is exposed", () => {
  fc.assert(
    fc.property(config, mode, (before, mode) => {
      const after = setMode(INSTALLED, mode)(before);
      expect([after.mode, exposed(after)]).toEqual([mode, exposed(before)]);
    }),
    SEEDED,
  );
});
