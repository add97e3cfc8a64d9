import fc from "fast-check";
import { describeShare, isShared, shareEntry, shareExcept, shareExtension } from "../../../src/core/clients/share";
import { expect, SEEDED, test } from "../../support/fixtures.mjs";

const extension = (name, title, ...ids) => ({ name, title, entries: ids.map((id) => ({ id, name: id, title: id })) });
const INSTALLED = [extension("mail", "Apple Mail", "find", "send"), extension("notes", "Notes", "add")];
const PAIRS = INSTALLED.flatMap((one) => one.entries.map((entry) => [one, entry]));

test("everything except leaves out just that, and takes in what is installed later", () => {
  const share = shareExcept("all", INSTALLED, ["Apple Mail/send", "notes"]);
  const later = extension("later", "Later", "new");
  expect(describeShare(share)).toBe("everything exposed except mail/send, notes");
  expect([...PAIRS, [later, later.entries[0]]].map((pair) => isShared(share, ...pair))).toEqual([
    true,
    false,
    false,
    true,
  ]);
  expect(shareExcept(["mail"], INSTALLED, ["mail/send"])).toEqual(["mail/find"]);
  expect(() => shareExcept("all", INSTALLED, ["mial"])).toThrow(/Did you mean "mail"/);
});

test("a switch changes what it names, and nothing else", () => {
  const step = fc.tuple(fc.constantFrom(...PAIRS), fc.boolean(), fc.boolean());
  fc.assert(
    fc.property(fc.constantFrom("all", []), fc.array(step), (share, steps) => {
      for (const [[owner, entry], isWhole, isOn] of steps) {
        const isNamed = ([other, its]) => other === owner && (isWhole || its === entry);
        const expected = PAIRS.map((pair) => (isNamed(pair) ? isOn : isShared(share, ...pair)));
        share = isWhole ? shareExtension(share, owner, isOn) : shareEntry(share, owner, entry, isOn);
        expect(PAIRS.map((pair) => isShared(share, ...pair))).toEqual(expected);
      }
    }),
    SEEDED,
  );
});
