import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { guessReadOnly } from "../../../src/core/clients/read-only";
import { readRecords, recordStore } from "../../../src/core/clients/records";
import { addClient, changeClient, freeName, removeClient } from "../../../src/core/clients/registry";
import { resolvePaths } from "../../../src/core/settings/paths";
import { expect, filesIn, modeOf, SEEDED, test } from "../../support/fixtures.mjs";

test("no edit, damage or loss of a record widens its share, or touches another's", ({ home }) => {
  const paths = resolvePaths(home.folder);
  const { client } = addClient(paths, { name: "narrow", kind: "key", share: ["notes/search-notes"] });
  const wide = addClient(paths, { name: "wide", kind: "relay", share: "all" }).client;
  const { file } = recordStore(paths, "narrow");
  const intact = readFileSync(file, "utf8");

  const splice = fc
    .tuple(fc.nat(intact.length), fc.nat(40), fc.string({ maxLength: 3 }))
    .map(([at, length, text]) => intact.slice(0, at) + text + intact.slice(at + length));
  const field = fc
    .tuple(
      fc.constantFrom(...Object.keys(JSON.parse(intact))),
      fc.oneof(fc.constantFrom(undefined, "all", [], ["notes"], 2), fc.jsonValue()),
    )
    .map(([key, value]) => JSON.stringify({ ...JSON.parse(intact), [key]: value }));
  const mishap = fc.oneof(
    fc.oneof(splice, field).map((text) => () => writeFileSync(file, text)),
    fc.constantFrom(
      () => writeFileSync(file, intact.replace("/search-notes", "")),
      () => copyFileSync(recordStore(paths, "wide").file, file),
      () => rmSync(file, { force: true }),
    ),
  );
  fc.assert(
    fc.property(mishap, (happen) => {
      happen();
      const left = readRecords(paths).clients.map(({ id, share }) => [id, share]);
      expect(left.filter(([id]) => id === wide.id)).toHaveLength(1);
      expect([[], [[client.id, client.share]]]).toContainEqual(left.filter(([id]) => id !== wide.id));
    }),
    SEEDED,
  );

  writeFileSync(file, "{");
  expect(readRecords(paths).damaged).toEqual(["narrow"]);
  expect(() => addClient(paths, { name: "narrow", kind: "key", share: "all" })).toThrow(/already/);
  removeClient(paths, "narrow");
  expect(readRecords(paths).damaged).toEqual([]);
});

test("a record with a level or exceptions admits nobody once either is lost", ({ home }) => {
  const paths = resolvePaths(home.folder);
  addClient(paths, { name: "a", kind: "relay", share: { except: ["mail/send"] }, confirm: "changes" });
  const { file } = recordStore(paths, "a");
  const intact = JSON.parse(home.read(file));
  for (const loss of [{ confirm: undefined }, { confirm: "skip" }, { share: { except: [] } }, { share: "all" }]) {
    home.write(file, { ...intact, ...loss });
    expect(readRecords(paths)).toEqual({ clients: [], damaged: ["a"] });
  }
  home.write(file, intact);
  expect(changeClient(paths, "a", { share: [] })).toMatchObject({ share: [], confirm: "changes" });
  expect(changeClient(paths, "a", { confirm: undefined })).toEqual(readRecords(paths).clients[0]);
});

test("any name stays in the folder and can be removed, and no key is stored", ({ home }) => {
  const paths = resolvePaths(home.folder);
  const wanted = ["../../api-key", "Claude", "claude", "default", "--all", "a\n\u001b[2Jb", "é".repeat(200), ""];
  const added = wanted.map((name) => addClient(paths, { name: freeName(paths, name), kind: "key", share: [] }));
  expect(added.slice(0, 5).map(({ client }) => client.name)).toEqual([
    "../../api-key",
    "Claude",
    "claude 2",
    "default 2",
    "all",
  ]);
  const files = filesIn(home.config("clients"));
  expect(files.map(modeOf)).toEqual(wanted.map(() => 0o600));
  for (const { key } of added) expect(files.map(home.read).join()).not.toContain(key.slice(4));

  for (const { client } of added) removeClient(paths, client.name);
  expect(filesIn(home.config("clients"))).toEqual([]);
});

test("the read-only guess takes reading verbs, and leaves out whatever is in doubt", () => {
  const reading = ["search-notes", "getIssue", "list_projects", "who-am-i", "notes-search"];
  const other = ["get-or-create", "find-and-replace", "mark-read", "star-list", "listen", "query", "getDeleteLink"];
  const entries = [
    ...[...reading, ...other].map((name) => ({ id: name, name, mode: "tool" })),
    { id: "get-secret", name: "get-secret", mode: "tool", confirms: true },
    { id: "cmd_search", name: "search", mode: "view" },
  ];
  expect(guessReadOnly([{ name: "notes", entries }])).toEqual(reading.map((name) => `notes/${name}`));
});
