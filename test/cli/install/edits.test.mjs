import fc from "fast-check";
import { load as loadYaml } from "js-yaml";
import { withEntry, withoutEntry } from "../../../src/cli/install/edits";
import { json } from "../../../src/cli/install/formats/json";
import { toml } from "../../../src/cli/install/formats/toml";
import { yaml } from "../../../src/cli/install/formats/yaml";
import { expect, SEEDED, test } from "../../support/fixtures.mjs";

const PATH = ["servers", "raycast"];
const { constantFrom: oneOf, shuffledSubarray: someOf, tuple } = fc;
const plain = (value) => JSON.parse(JSON.stringify(value));

const jsonObject = (members) =>
  tuple(members, oneOf("", " ", "\n  ", "\n\t", " // keep 1\n", " /* keep 2 */ "), oneOf("", ","), oneOf("", "\n")).map(
    ([all, gap, comma, end]) => `{${gap}${all.join(`,${gap}`)}${all.length > 0 ? comma : ""}${gap}${end}}`,
  );
const JSON_TEXTS = fc.oneof(
  { weight: 1, arbitrary: oneOf("", "\n", "// keep 3") },
  {
    weight: 9,
    arbitrary: fc
      .oneof(
        jsonObject(someOf(['"a": {"args": ["x", "x"]}', '"raycast": {"url": "theirs"}', '"__proto__": {}'])),
        oneOf("null"),
      )
      .chain((servers) =>
        jsonObject(someOf([`"servers": ${servers}`, '"big": 12345678901234567890', '"é": "\\u00e9 }"'])),
      ),
  },
);

const TOML_TEXTS = tuple(
  someOf([
    "# keep 1\n",
    "big = 9007199254740993 # keep 2\n",
    'text = """\n[servers.raycast]\n"""\n',
    "\n",
    "list = [\n  [1],\n]\n",
  ]),
  someOf(['[servers.a]\ncommand = "a"\n', "# keep 3\n[other]\nday = 2020-01-01\n\n", "[[many]]\n"]),
  oneOf(
    "",
    '[servers."raycast"]\nurl = "theirs"\n\n[servers.raycast.env]\nA = "1"\n',
    '[servers]\nraycast = { url = "theirs" }\nb.url = "b"\n',
  ),
  oneOf("", "# keep 4\n[last]\n"),
).map((parts) => parts.flat().join(""));

const YAML_TEXTS = tuple(
  oneOf("", "---\n", "# keep 1\n"),
  oneOf("  ", "    "),
  someOf([
    "a: # keep 2\n\tcmd: a\n\targs:\n\t- x\n",
    "raycast:\n\turi: theirs\n",
    "# keep 3\nb: { cmd: b }\n",
    "c: |\n\traycast:\n",
  ]),
  oneOf(
    undefined,
    undefined,
    undefined,
    "",
    "servers: {}\n",
    "servers: ~ # keep 4\n",
    "servers: { raycast: 1, a: 2 }\n",
    "servers: {a: 2, raycast: 1}\n",
  ),
  oneOf("", "\nMODEL:   'x' # keep 5\n"),
).map(([head, indent, entries, other, tail]) => {
  const block = entries
    .join("")
    .replace(/^(?=.)/gm, "\t")
    .replaceAll("\t", indent);
  return head + (other ?? `"servers":\n${block}`) + tail;
});

const asSaved = (texts) =>
  tuple(texts, fc.boolean(), oneOf("\n", "\r\n")).map(([text, isCut, eol]) =>
    // The last break of a block of text is part of its value.
    (isCut && !/raycast:\n$/.test(text) ? text.trimEnd() : text).replaceAll("\n", eol),
  );
const ENTRIES = fc
  .string({ unit: oneOf(...` "'\\#:$&{]é😀\n`) })
  .map((word) => ({ command: `/${word}`, args: ["a", "a"] }));

test.for([
  ["JSON", json, JSON_TEXTS, json.parse, "// mine"],
  ["TOML", toml, TOML_TEXTS, toml.parse, "# mine"],
  ["YAML", yaml, YAML_TEXTS, loadYaml, "# mine"],
])(
  "in %s an entry goes in with every comment kept, and taking it out restores the text",
  ([, format, texts, read, note]) => {
    fc.assert(
      fc.property(asSaved(texts), ENTRIES, (text, entry) => {
        const slot = { format, text, path: PATH };
        const added = withEntry(slot, entry);
        const undo = plain(added.undo);
        expect(plain(read(added.text).servers.raycast)).toEqual(entry);
        expect(withoutEntry({ ...slot, text: added.text }, undo)).toBe(text);
        expect(withoutEntry({ ...slot, text: `${note}\n${added.text}` }, undo)).toBe(`${note}\n${text}`);

        const withoutReceipt = withoutEntry({ ...slot, text: added.text });
        expect(read(withoutReceipt)?.servers?.raycast).toBe(undefined);
        for (const edited of [added.text, withoutReceipt])
          expect(edited.match(/keep \d/g)).toEqual(text.match(/keep \d/g));
      }),
      SEEDED,
    );
  },
);

test("a key that the app has added to the entry goes with it, and does not join the table above", () => {
  const slot = { format: toml, text: "[other]\na = 1\n", path: PATH };
  const { text, undo } = withEntry(slot, { command: "x" });
  expect(withoutEntry({ ...slot, text: `${text}timeout = 5\n` }, undo)).toBe(slot.text);
});

test.for([
  [toml, 'servers = { a = { command = "a" } }\n'],
  [yaml, "shared: &all { a: 1 }\nservers: *all\n"],
  [yaml, "servers: &all\n  a: 1\ncopy: *all\n"],
])("an edit that would change anything else is refused (%#)", ([format, text]) => {
  expect(() => withEntry({ format, text, path: PATH }, { command: "x" })).toThrow(/cannot edit/);
});
