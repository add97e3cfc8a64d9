import { Ajv } from "ajv";
import fc from "fast-check";
import { commandSchema } from "../../../../src/core/catalog/command-schema";
import { convert } from "../../../../src/core/catalog/input/convert";
import { plainlyFits } from "../../../../src/core/catalog/input/plain";
import { Shape } from "../../../../src/core/catalog/input/shape";
import { expect, SEEDED, test } from "../../../support/fixtures.mjs";

const name = fc.constantFrom("a", "b", "constructor");
const scalar = fc.constantFrom("a", "1", "true", 1, 1.5, true, null);
const { schema, value } = fc.letrec((tie) => {
  const inner = (kind, leaf) => fc.oneof({ maxDepth: 2, depthIdentifier: kind }, leaf, tie(kind));
  const [innerSchema, innerValue] = [inner("schema", fc.constantFrom({}, false)), inner("value", scalar)];
  const keywords = {
    type: fc.constantFrom("string", "number", "integer", "boolean", "null", "array", "object"),
    enum: fc.uniqueArray(scalar, { minLength: 1 }),
    required: fc.uniqueArray(name),
    properties: fc.dictionary(name, innerSchema),
    additionalProperties: fc.oneof(fc.boolean(), innerSchema),
    minProperties: fc.nat(2),
    items: innerSchema,
    maxItems: fc.nat(2),
    minimum: fc.nat(2),
  };
  const entry = fc.oneof(...Object.entries(keywords).map(([key, rule]) => fc.tuple(fc.constant(key), rule)));
  return {
    schema: fc.array(entry, { minLength: 1, maxLength: 3 }).map(Object.fromEntries),
    value: fc.oneof(
      scalar,
      fc.array(innerValue, { maxLength: 3 }),
      fc.dictionary(name, innerValue, { noNullPrototype: true }),
    ),
  };
});

test("what plainly fits is valid, and needs no conversion", () => {
  const ajv = new Ajv({ strict: false, ownProperties: true });
  let fitting = 0;
  const property = fc.property(schema, fc.array(value, { minLength: 20, maxLength: 20 }), (rules, inputs) => {
    for (const input of inputs.filter((one) => plainlyFits(rules, one))) {
      fitting++;
      expect(ajv.validate(rules, input)).toBe(true);
      expect(convert(new Shape(rules), input)).toEqual(input);
    }
  });
  fc.assert(property, SEEDED);
  expect(fitting).toBeGreaterThan(300);
});

test.for([
  [{}, true],
  [{ steps: [{ search: "a" }, { values: { size: 1 }, action: "Save" }] }, true],
  [{ steps: [{}] }, false],
  [{ steps: Array(21).fill({ pop: true }) }, false],
  [{ steps: [{ pop: "true" }] }, false],
  [{ limit: 0 }, false],
  [{ stray: 1 }, false],
])("a view's input %j plainly fits: %s", ([input, fits]) => {
  expect(plainlyFits(commandSchema("view", []), input)).toBe(fits);
});
