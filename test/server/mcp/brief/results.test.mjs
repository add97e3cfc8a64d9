import fc from "fast-check";
import { vi } from "vitest";
import { BIN, unpack } from "../../../../scripts/lib/home.mjs";
import { addClient } from "../../../../src/core/clients/registry";
import { resolvePaths } from "../../../../src/core/settings/paths";
import { LIMITS } from "../../../../src/core/util/limits";
import { Briefer } from "../../../../src/server/mcp/brief/briefer";
import { KeptResults } from "../../../../src/server/mcp/brief/kept";
import { pathTo, valueAt } from "../../../../src/server/mcp/brief/path";
import { shorten } from "../../../../src/server/mcp/brief/shorten";
import { call, expect, SEEDED, test } from "../../../support/fixtures.mjs";

const RUNS = Array.from({ length: 300 }, (_, id) => ({
  id,
  name: `Run ${id}`,
  state: id === 250 ? "failure" : "success",
  actor: { login: `user${id}`, about: "word ".repeat(40) },
}));
const LOG = Array.from({ length: 4000 }, (_, line) => `line ${line} "é😀"`).join("\n");

const clientOf = () => ({
  catalog: { exposed: [{ name: "a", entries: [{ id: "give" }] }], on() {} },
  removed: new AbortController().signal,
});
const lengthOf = ({ text, notes }) => Buffer.byteLength([text, ...notes].join(""));

/** The reply to a tool that gave `value`, and the way to read on in it. */
function cut(value, notes = []) {
  const briefer = new Briefer(clientOf());
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const outcome = briefer.shorten({ text, notes, isError: false }, { extension: "a", tool: "give" });
  expect(lengthOf(outcome)).toBeLessThanOrEqual(12_000);
  const reply = JSON.parse(outcome.text);
  const read = (args) => {
    const answer = briefer.read({ result: reply.result, ...args });
    expect(Buffer.byteLength(answer)).toBeLessThanOrEqual(12_000);
    return JSON.parse(answer);
  };
  const pages = (args) => {
    const all = [read({ offset: 0, ...args })];
    while (all.at(-1).nextOffset) all.push(read({ ...args, offset: all.at(-1).nextOffset }));
    return all;
  };
  return { reply, notes: outcome.notes, read, pages };
}

test("long JSON shows its keys, how many rows there are and the first, and says where it goes on", () => {
  const { reply, pages } = cut({ runs: RUNS, count: 300 });
  const shown = reply.value.runs.length - 1;
  expect(reply.value).toEqual({ runs: [...RUNS.slice(0, shown), `… ${300 - shown} more of 300 rows`], count: 300 });
  expect(reply.rest).toEqual([{ path: "runs", offset: shown }]);
  expect(pages(reply.rest[0]).flatMap(({ rows }) => rows)).toEqual(RUNS.slice(shown));
  expect(
    JSON.parse(
      pages()
        .map(({ text }) => text)
        .join(""),
    ).runs,
  ).toEqual(RUNS);
});

test.for([
  ["a tool's JSON", { runs: RUNS }, "runs"],
  ["JSON inside a string", { body: JSON.stringify({ runs: RUNS }) }, "body.runs"],
  ["JSON that was encoded twice", JSON.stringify(JSON.stringify(RUNS)), ""],
])("%s is read by path and by text", ([, value, path]) => {
  const { read } = cut(value);
  expect(read({ path: `${path}[250].actor.login` }).text).toBe("user250");
  expect(read({ path: `${path}.-1` }).value).toEqual(RUNS[299]);
  expect(read({ path: `${path}[*].{id,actor.login}`, offset: 298 }).rows).toEqual([
    { id: 298, "actor.login": "user298" },
    { id: 299, "actor.login": "user299" },
  ]);
  expect(read({ find: "FAILURE" })).toMatchObject({ total: 1, matches: [{ path: `${path}[250]`, value: RUNS[250] }] });
  expect(read({ find: "no such (thing" })).toMatchObject({ total: 0, matches: [] });
  expect(() => read({ path: `${path}[*].stat` })).toThrow(/no "stat".*Did you mean "state"/);
  expect(() => read({ path, offset: 301 })).toThrow(/counts rows here, and there are 300/);
});

test("plain text is paged without a gap, and searched", () => {
  const { reply, read, pages } = cut(LOG);
  expect([reply, ...pages({ offset: reply.nextOffset })].map(({ text }) => text).join("")).toBe(LOG);
  const [{ offset, text }] = read({ find: "line 3999" }).matches;
  expect([text.includes("line 3999"), LOG.slice(offset)]).toEqual([true, text]);
  expect(pages({ find: "line 3" }).length).toBeGreaterThan(1);
});

test("the limit is in bytes, as Codex counts", () => {
  const { reply, pages } = cut("語".repeat(11_000));
  expect([reply, ...pages({ offset: reply.nextOffset })].map(({ text }) => text).join("")).toBe("語".repeat(11_000));
});

test("a number keeps all its digits", () => {
  const { read } = cut(`{"id":1234567890123456789012,"log":${JSON.stringify(LOG)}}`);
  expect(read({ path: "id" }).text).toBe("1234567890123456789012");
});

test("short notes stay whole, and a long one can be read on", () => {
  const { notes, read } = cut(RUNS, ["Toast: Done", `Copied: ${LOG}`]);
  const next = JSON.parse(/\{"result.*$/.exec(notes[1])[0]);
  expect(notes[0]).toBe("Toast: Done");
  expect(`Copied: ${LOG}`.startsWith(notes[1].slice(0, next.offset) + read(next).text)).toBe(true);
  expect(cut(RUNS, Array(2000).fill("Toast: One more")).notes.at(-1)).toBe("Toast: One more");
});

test("whatever the JSON, it is shortened to its room, and each place that is named can be read", () => {
  const json = fc.jsonValue({ stringUnit: "binary" }).map((value) => JSON.parse(JSON.stringify(value)));
  const large = fc.oneof(fc.array(json, { size: "medium" }), fc.dictionary(fc.string(), json, { size: "medium" }));
  fc.assert(
    fc.property(large, fc.integer({ min: 60, max: 1500 }), (whole, room) => {
      const { value, rest } = shorten(whole, room);
      expect(Buffer.byteLength(JSON.stringify(value))).toBeLessThanOrEqual(room);
      for (const { path } of rest) valueAt(whole, path);
      for (const key of Array.isArray(whole) ? [] : Object.keys(whole))
        expect(valueAt(whole, pathTo("", key))).toBe(whole[key]);
    }),
    SEEDED,
  );
});

test("what is kept ends after some minutes unread, and the oldest gives way", ({ onTestFinished }) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const kept = new KeptResults(clientOf());
  const ids = [1, 2, 3].map(() => kept.keep("x".repeat(LIMITS.keptResultBytes / 2)));
  expect(ids.map((id) => kept.read(id) !== undefined)).toEqual([false, true, true]);
  vi.advanceTimersByTime(LIMITS.keptResultMs);
  expect(kept.read(ids[2])).toBe(undefined);
});

test("a result is its client's, on any connection, runs nothing again, and ends when exposure does", async ({
  home,
}) => {
  const give = () => (require("node:fs").appendFileSync(`${process.env.HOME}/runs`, "x"), "word ".repeat(9000));
  const { key } = addClient(resolvePaths(home.folder), { name: "other", kind: "key", share: "all" });
  const url = await home.invent("a", { give }).start(["--brief"]);
  const [own, relayed, other] = await Promise.all([
    home.http(url),
    home.stdio({ args: [BIN, "connect"] }),
    home.http(url, { headers: { Authorization: `Bearer ${key}` } }),
  ]);
  const { result } = JSON.parse((await call(own, "a/give")).text);
  const read = async (client) =>
    unpack(await client.callTool({ name: "read_result", arguments: { result, offset: 44_995 } })).text;

  expect(JSON.parse(await read(relayed))).toEqual({ result, total: 45_000, offset: 44_995, text: "word " });
  expect(await read(other)).toMatch(/is not kept/);
  home.setTools({ extensions: { a: { enabled: false } } });
  expect(await read(own)).toMatch(/is not kept/);
  home.setTools({ extensions: { a: { enabled: true } } });
  expect([await read(own), home.read(home.path("runs"))]).toEqual([expect.stringMatching(/is not kept/), "x"]);
});
