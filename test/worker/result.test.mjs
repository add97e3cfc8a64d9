import fc from "fast-check";
import { runInNewContext } from "node:vm";
import { vi } from "vitest";
import { freePort } from "../../scripts/lib/home.mjs";
import { messageOf } from "../../src/core/util/errors";
import { resultToJson, toJson } from "../../src/worker/result";
import { call, expect, refusal, SEEDED, test } from "../support/fixtures.mjs";

const circular = new Error("Again");
circular.cause = { error: circular };
const shared = new Set([1]);

test.for([
  [new TypeError("No"), '{"name":"TypeError","message":"No"}'],
  [
    Object.assign(new Error("Outer", { cause: new Error("Inner") }), { status: 502 }),
    '{"name":"Error","message":"Outer","status":502,"cause":{"name":"Error","message":"Inner"}}',
  ],
  [
    new AggregateError([new Error("A"), "B"]),
    '{"name":"AggregateError","message":"","errors":[{"name":"Error","message":"A"},"B"]}',
  ],
  [runInNewContext('new Error("Foreign")'), '{"name":"Error","message":"Foreign"}'],
  [circular, '{"name":"Error","message":"Again","cause":{"error":"[Circular]"}}'],
  [new Map(Object.entries({ b: new Set([1n]), a: new Map() })), '{"b":["1"],"a":{}}'],
  [new Map().set(1, "number").set("1", "text"), '[[1,"number"],["1","text"]]'],
  [new Map().set("9", "first").set("2", "second"), '[["9","first"],["2","second"]]'],
  [new Map().set("__proto__", 1), '{"__proto__":1}'],
  [[shared, shared], "[[1],[1]]"],
  [[new URLSearchParams("a=1&a=2"), new Headers({ a: "1" })], '[[["a","1"],["a","2"]],{"a":"1"}]'],
  [new Map().set("a", 1).values(), "[1]"],
  [[NaN, -Infinity, new Date("never"), /a/g], '["NaN","-Infinity","Invalid Date","/a/g"]'],
  [Uint8Array.of(1, 2).buffer, '{"type":"Buffer","data":[1,2]}'],
  [[Promise.resolve(1), new Response("x")], '["[Promise]","[Response]"]'],
])("a result keeps what plain JSON loses: %#", ([value, json]) => {
  expect(toJson(value)).toBe(json);
});

test("a function in a result stands for what it returns, unless it is machinery", async () => {
  const never = vi.fn();
  class Client {
    options = { close: () => never() };
    reset = () => never();
  }
  const endless = () => ({ endless });
  const result = {
    rows: [{ body: async () => ({ text: () => "$& deep" }), nothing: () => {} }],
    title: "Plan",
    shout() {
      return this.title.toUpperCase();
    },
    broken: () => Promise.reject(new Error("Offline")),
    remove: (id) => never(id),
    client: new Client(),
  };
  expect(JSON.parse(await resultToJson(result))).toEqual({
    rows: [{ body: { text: "$& deep" }, nothing: null }],
    title: "Plan",
    shout: "PLAN",
    broken: { error: "Offline" },
    client: { options: {} },
  });
  expect(never).not.toHaveBeenCalled();
  expect(await resultToJson(endless)).toBe('{"endless":{"endless":{"endless":{}}}}');
});

test("a result that plain JSON had right stays byte for byte", () => {
  class Row {
    id = 1;
  }
  const ownWords = Object.assign(new Error("x"), { toJSON: () => ({ said: "so" }) });
  const others = [new Date(0), new URL("a:b"), Buffer.of(1), Uint8Array.of(1), new Uint8Array(), new Row(), ownWords];
  for (const value of [...others, undefined, { a: undefined, f() {} }, Object.create(null), Object("boxed")])
    expect(toJson(value)).toBe(JSON.stringify(value));
  fc.assert(
    fc.property(fc.jsonValue(), (value) => toJson(value) === JSON.stringify(value)),
    SEEDED,
  );
});

test.for([
  [new Error("Plain"), "Plain"],
  [new Error("A", { cause: new Error("B", { cause: "C" }) }), "A (B (C))"],
  [new Error("Failed: B", { cause: new Error("B") }), "Failed: B"],
  [new Error("Failed: B", { cause: new Error("B", { cause: "C" }) }), "Failed: B (C)"],
  [new Error("A", { cause: { status: 429, request: { token: "t" } } }), "A ({ status: 429, request: [Object] })"],
  [new AggregateError([new Error("A"), new Error("A"), "B"], "None worked"), "None worked (A; B)"],
  [new AggregateError([...Array(12).keys()]), "0; 1; 2; 3; 4; 5; 6; 7; 8; 9; and 2 more"],
  [Object.assign(new Error(), { code: "E_QUOTA" }), "Error { code: 'E_QUOTA' }"],
  [new RangeError(), "RangeError"],
  [circular, "Again ({ error: [Error] })"],
  [{ errors: [{ extensions: { code: "FORBIDDEN" } }] }, "{ errors: [ { extensions: { code: 'FORBIDDEN' } } ] }"],
])("a thrown error says what failed: %#", ([error, words]) => {
  expect(messageOf(error)).toBe(words);
});

test("a client gets both, and a connection that failed at each address names them", async ({ home }) => {
  const connect = ({ port }) => {
    const both = ["127.0.0.1", "::1"].map((address) => ({ address, family: require("net").isIP(address) }));
    const lookup = (_name, _options, done) => done(null, both);
    return require("events").once(require("net").connect({ host: "localhost", port, lookup }), "connect");
  };
  const client = await home.invent("a", { connect, give: () => ({ error: new Error("Soft") }) }).stdio();
  const port = await freePort();
  expect((await call(client, "a/give")).text).toBe('{"error":{"name":"Error","message":"Soft"}}');
  expect(await refusal(client, "a/connect", { port })).toMatch(`connect ECONNREFUSED 127.0.0.1:${port}; connect E`);
});
