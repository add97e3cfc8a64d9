import fc from "fast-check";
import { describe } from "vitest";
import { commandSchema } from "../../../../src/core/catalog/command-schema";
import { plainFieldName, portableSchema } from "../../../../src/core/catalog/portable-schema";
import { InputValidator } from "../../../../src/core/catalog/validate";
import { expect, SEEDED, test } from "../../../support/fixtures.mjs";

const validator = new InputValidator();
const check = (schema, input) => validator.check({ id: "tool", schema }, input);
const object = (properties, more) => ({ type: "object", properties, ...more });
const [string, number, integer, boolean] = ["string", "number", "integer", "boolean"].map((type) => ({ type }));
const array = (items) => ({ type: "array", items });
const field = (schema, value) => check(object({ x: schema }), { x: value }).input.x;

describe("conversion", () => {
  const kinds = {
    anyOf: [object({ kind: { const: "text" }, is: string }), object({ kind: { const: "count" }, is: number })],
  };

  test.for([
    [number, "5", 5],
    [number, " -1.50e2 ", -150],
    [integer, "5.0", 5],
    [boolean, "False", false],
    [array(string), '["a"]', ["a"]],
    [array(number), '["1", 2]', [1, 2]],
    [{ enum: [1, 2] }, "2", 2],
    [{ type: ["number", "null"] }, "null", null],
    [{ type: ["number", "null"] }, null, null],
    [{ type: "array", items: [string, number] }, ["1", "1"], ["1", 1]],
    [{ type: "object", additionalProperties: number }, { a: "1" }, { a: 1 }],
    [{ $ref: "#" }, '{"x":"{\\"x\\":null}"}', { x: {} }],
    [kinds, { kind: "count", is: "5" }, { kind: "count", is: 5 }],
    [kinds, '{"kind":"text","is":"5"}', { kind: "text", is: "5" }],
    [{ type: ["string", "number"] }, "5", "5"],
    [{}, "true", "true"],
    [string, "null", "null"],
    [string, null, undefined],
  ])("%j takes %j as %j", ([schema, given, meant]) => expect(field(schema, given)).toEqual(meant));

  test.for([
    [number, ""],
    [number, "007"],
    [number, "0x10"],
    [number, "1,000"],
    [number, "1e999"],
    [number, "1e-999"],
    [number, "9007199254740993"],
    [array(number), "[1234567890123456789]"],
    [integer, "1.5"],
    [boolean, "1"],
    [boolean, "no"],
    [string, 1.1],
    [array(string), "a, b"],
    [array(string), [null]],
  ])("%j refuses %j", ([schema, given]) => expect(() => field(schema, given)).toThrow(/^Invalid input for tool: "x/));

  test("the whole input may be text, blank or null, but a required field may not be null", () => {
    const schema = object({ q: string });
    const given = ['{"q":"x"}', " ", null, undefined];
    expect(given.map((one) => check(schema, one).input)).toEqual([{ q: "x" }, {}, {}, {}]);
    expect([check({}, '{"q":1}').input, check(array(number), '{"value":"[1]"}').input]).toEqual([{ q: 1 }, [1]]);
    expect(check(string, '{"q":1}').input).toBe('{"q":1}');
    expect(() => check(object({ q: string }, { required: ["q"] }), { q: null })).toThrow(/"q" must be string/);
    expect(() => check(schema, `{"a":${"[".repeat(9000)}${"]".repeat(9000)}}`)).toThrow(/more than 64 levels/);
  });

  test("a field named like a member of every object is there only if it was sent", () => {
    expect(check(object({ constructor: string, q: string }), { q: "x" }).input).toEqual({ q: "x" });
    expect(() => check(object({ valueOf: {} }, { required: ["valueOf"] }), {})).toThrow(/"valueOf" is required/);
  });

  // A schema, a value that fits it, and that value as a careless model sends it.
  const leaf = (schema, values) => values.map((value) => ({ schema, value, sent: value }));
  const { sample } = fc.letrec((tie) => ({
    sample: fc
      .tuple(fc.oneof({ maxDepth: 3 }, tie("leaf"), tie("list"), tie("record")), fc.boolean())
      .map(([one, asText]) => (asText && one.schema !== string ? { ...one, sent: JSON.stringify(one.sent) } : one)),
    leaf: fc.oneof(
      leaf(string, fc.oneof(fc.string(), fc.json({ maxDepth: 1 }))),
      leaf(
        number,
        fc.double({ noNaN: true, noDefaultInfinity: true }).map((one) => one + 0),
      ),
      leaf(integer, fc.maxSafeInteger()),
      leaf(boolean, fc.boolean()),
    ),
    list: tie("sample").map(({ schema, value, sent }) => ({ schema: array(schema), value: [value], sent: [sent] })),
    record: fc.tuple(fc.constantFrom("q", "odd key[]", "名前"), tie("sample")).map(([name, one]) => ({
      schema: object({ [name]: one.schema, optional: string }),
      value: { [name]: one.value },
      sent: { [plainFieldName(name)]: one.sent, optional: null },
    })),
  }));

  test("what a model garbles arrives as it was meant, and what fits arrives untouched", () => {
    const arrives = ({ schema, value, sent }) => {
      const root = object({ x: schema });
      for (const x of [value, sent]) expect(JSON.stringify(check(root, { x }).input.x)).toBe(JSON.stringify(value));
    };
    fc.assert(fc.property(sample, arrives), SEEDED);
  });

  test("digits arrive exactly, or the call is refused", () => {
    const schema = object({ x: number });
    const isExact = (digits) => {
      try {
        return (
          BigInt(check(schema, { x: String(digits) }).input.x.toLocaleString("fullwide", { useGrouping: false })) ===
          digits
        );
      } catch ({ message }) {
        return /would lose digits/.test(message) && !Number.isSafeInteger(Number(digits));
      }
    };
    fc.assert(
      fc.property(fc.oneof(fc.bigInt(2n ** 52n, 2n ** 54n), fc.bigInt(-(10n ** 22n), 10n ** 22n)), isExact),
      SEEDED,
    );
    expect(check(schema, JSON.parse('{"x":1234567890123456789}')).notes).toEqual([
      expect.stringMatching(/rounded: "x"/),
    ]);
  });
});

describe("fields that the tool does not declare", () => {
  const schema = object({
    q: string,
    dry: boolean,
    id: string,
    title: string,
    maxResults: number,
    filing: object({ color: string }),
    headers: { type: "object" },
  });

  test.for([
    [{ dryRun: true }, '"dryRun" is not a known field (did you mean "dry"?)'],
    [{ dry: false, dry_run: true }, 'did you mean "dry"'],
    [{ query: "x" }, 'did you mean "q"'],
    [{ issueId: "x" }, 'did you mean "id"'],
    [{ titel: "x" }, 'did you mean "title"'],
    [{ MAX_RESULT: 1 }, 'did you mean "maxResults"'],
    [{ filing: { colour: "x" } }, 'did you mean "filing.color"'],
    [{ color: "x" }, '"color" belongs at "filing.color"'],
    [{ filing: { dry: true } }, '"filing.dry" belongs at the top level'],
    [{ input: { q: "x" } }, '"input.q" belongs at "q"'],
    [{ params: '{"q":"x"}' }, '"params.q" belongs at "q"'],
  ])("%j is refused: %s", ([input, words]) => expect(() => check(schema, input)).toThrow(words));

  test("any other is passed on and named, unless it is the key of a map", () => {
    const input = { id: "1", parentId: "2", filing: { weight: 1 }, headers: { title: "x" } };
    expect(check(schema, input)).toEqual({ input, notes: [expect.stringMatching(/: "parentId", "filing.weight"\.$/)] });
    expect([object({}), {}, { type: "object" }].map((one) => check(one, { a: 1 }).notes.length)).toEqual([1, 1, 0]);
    expect(() => check(array(number), { value: [1], dry: true })).toThrow('"dry" is not a known field');
  });

  test("a command says where its arguments and steps go", () => {
    const command = commandSchema("view", [{ name: "city", type: "text", placeholder: "", data: [] }]);
    expect(() => check(command, { city: "x", search: "y" })).toThrow(
      '"city" belongs at "arguments.city"; "search" belongs at "steps[].search"',
    );
  });

  test("no field is lost without a word", () => {
    const name = fc.oneof(fc.constantFrom(...Object.keys(schema.properties), "color"), fc.string({ maxLength: 6 }));
    const isAccountedFor = (given) => {
      const { input, notes, refusal } = attempt(given);
      for (const key of refusal ? [] : Object.keys(given)) {
        expect(Object.hasOwn(input, key)).toBe(true);
        if (!Object.hasOwn(schema.properties, key)) expect(notes.join()).toContain(key);
      }
      expect(refusal ?? 'Invalid input for tool: "').toMatch(/^Invalid input for tool: "/);
    };
    const attempt = (given) => {
      try {
        return check(schema, given);
      } catch ({ message }) {
        return { refusal: message };
      }
    };
    fc.assert(fc.property(fc.dictionary(name, fc.constantFrom("x", "1"), { maxKeys: 3 }), isAccountedFor), SEEDED);
  });
});

test("an odd name has a stand-in that every client takes, and either one reaches the tool", () => {
  const schema = object({ "odd key[]": string, "odd key()": string, plain: string }, { required: ["odd key[]"] });
  const { properties, required } = portableSchema(schema, plainFieldName);
  const [first, second, third] = Object.keys(properties);
  expect(`${first} ${second} ${third}`).toMatch(/^[\w-]+ [\w-]+ plain$/);
  expect([required, properties[first].description]).toEqual([[first], 'Stands for "odd key[]".']);
  expect(check(schema, { [first]: "a", "odd key()": "b" })).toEqual({
    input: { "odd key[]": "a", "odd key()": "b" },
    notes: [],
  });
  expect(() => check(schema, { [first]: "a", "odd key[]": "b" })).toThrow(/Send only one/);
});
