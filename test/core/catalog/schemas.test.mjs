import Ajv from "ajv";
import fc from "fast-check";
import { isWrapped, portableSchema } from "../../../src/core/catalog/portable-schema";
import { InputValidator } from "../../../src/core/catalog/validate";
import { flatName } from "../../../src/server/mcp/layouts/flat";
import { fileName, portableName } from "../../../src/core/util/names";
import { isObject } from "../../../src/core/util/json";
import { expect, SEEDED, test } from "../../support/fixtures.mjs";

const key = fc.constantFrom("a", "b", "value");
const { schema } = fc.letrec((tie) => {
  const several = fc.array(tie("schema"), { minLength: 1, maxLength: 2 });
  const properties = fc.dictionary(key, tie("schema"), { maxKeys: 2 });
  return {
    schema: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        {},
        { type: "string" },
        { type: "array" },
        { enum: [1, "x"] },
        { type: ["object", "null"] },
        { $ref: "#/$defs/shared" },
      ),
      fc.record({ type: fc.constant("array"), items: tie("schema") }),
      fc.record(
        {
          type: fc.constant("object"),
          properties,
          required: fc.uniqueArray(key, { maxLength: 1 }),
          additionalProperties: fc.boolean(),
        },
        { requiredKeys: ["type"] },
      ),
      ...["anyOf", "oneOf", "allOf"].map((combinator) => fc.record({ [combinator]: several })),
    ),
  };
});
const $defs = { shared: { type: "object", properties: { a: { type: "array" } } } };
const root = schema.map((one) => ({ ...one, $defs }));
// Merged, a union's properties keep their types even beside a branch that is silent on them. So these are closed.
const closed = fc.record({
  type: fc.constant("object"),
  properties: fc.dictionary(key, schema),
  required: fc.subarray(["a"]),
  additionalProperties: fc.constant(false),
});
const mergeable = fc.oneof(
  root.filter((one) => isWrapped(one) || !/(any|one)Of/.test(JSON.stringify({ ...one, properties: undefined }))),
  fc.array(closed, { minLength: 1, maxLength: 3 }).map((anyOf) => ({ anyOf, $defs })),
);
const leaf = fc.constantFrom(1, "x", null, [], ["x"], {}, { a: "x" });
const input = fc.oneof(leaf, fc.dictionary(key, leaf), fc.dictionary(key, leaf));
const checker = new InputValidator();
const MISPLACED = Symbol("refused, since a field belongs elsewhere");
function received(schema, sent) {
  try {
    return checker.check({ id: "tool", schema }, sent).input;
  } catch (error) {
    if (/" belongs at/.test(error.message)) return MISPLACED;
    throw error;
  }
}
const validator = (one) => new Ajv({ strict: false, meta: false, validateSchema: false }).compile(one);

test("any schema, even nonsense, is mended into one that all clients take", () => {
  fc.assert(
    fc.property(
      fc.oneof(
        root,
        fc.dictionary(fc.constantFrom("type", "items", "properties", "anyOf", "$ref", "required"), fc.jsonValue()),
      ),
      (original) => {
        const mended = portableSchema(original);
        expect(mended.type).toBe("object");
        expect(Object.keys(mended).filter((name) => /Of$/.test(name))).toEqual([]);
        JSON.stringify(mended, (name, node) => {
          expect(name).not.toBe("$ref");
          if (node?.type === "array") expect(node.items).toBeDefined();
          return node;
        });
      },
    ),
    SEEDED,
  );
});

test("mending accepts every valid input, and the tool receives it unchanged", () => {
  fc.assert(
    fc.property(mergeable, fc.array(input, { minLength: 12, maxLength: 12 }), (original, inputs) => {
      const [wasValid, isValid] = [original, portableSchema(original)].map(validator);
      for (const given of inputs.filter((one) => wasValid(one) && (isWrapped(original) || isObject(one)))) {
        const sent = isWrapped(original) ? { value: given } : given;
        expect(isValid(sent), JSON.stringify(given)).toBe(true);
        expect([given, MISPLACED]).toContainEqual(received(original, sent));
      }
    }),
    { ...SEEDED, numRuns: 600 },
  );
});

test("a schema that refers to itself stays finite", () => {
  const tree = { type: "object", properties: { left: { $ref: "#" }, right: { $ref: "#" } } };
  expect(portableSchema(tree)).toEqual({ type: "object", properties: { left: {}, right: {} } });
});

const name = fc.oneof(
  fc.string({ unit: fc.constantFrom("a", "A", "_", ".", "/"), minLength: 1, maxLength: 4 }),
  fc.string({ unit: "binary", minLength: 1, maxLength: 90, size: "max" }),
);

test("names fit every client, and differ where the tools do", () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.tuple(name, name), { selector: JSON.stringify, minLength: 30 }), (tools) => {
      const flat = tools.map(([extension, tool]) => flatName(extension, tool));
      expect(new Set(flat).size).toBe(tools.length);
      for (const one of [...flat, ...tools.flat().map(portableName)]) expect(one).toMatch(/^[\w-]{1,50}$/);
    }),
    SEEDED,
  );
  expect(new Set([flatName("a__b", "c"), flatName("a", "b__c"), flatName("a_", "b"), flatName("a", "_b")]).size).toBe(
    4,
  );
});

test("file names stay in their folder, and differ on a disk that ignores case", () => {
  fc.assert(
    fc.property(fc.uniqueArray(name, { minLength: 20 }), (names) => {
      const files = names.map((one) => fileName(one).toLowerCase());
      expect(new Set(files).size).toBe(names.length);
      expect(files.join("")).toMatch(/^[\w-]+$/);
    }),
    SEEDED,
  );
});
