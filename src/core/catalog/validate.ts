import { isDeepStrictEqual } from "node:util";
import type * as Library from "ajv";
import type { ErrorObject, ValidateFunction } from "ajv";
import { messageOf } from "../util/errors";
import { isObject, type JsonObject } from "../util/json";
import type { Entry } from "./extension";
import { checkDepth, convert, read } from "./input/convert";
import { restoreNames } from "./input/field-names";
import { pathName } from "./input/path";
import { plainlyFits } from "./input/plain";
import { Shape } from "./input/shape";
import { reviewInput } from "./input/strays";
import { isWrapped, keysOf, portableSchema, WRAPPER } from "./portable-schema";

export interface CheckedInput {
  /** What the tool is to receive. */
  input: unknown;
  /** What to tell the client after the result. */
  notes: string[];
}

const ANY_OBJECT = new Shape({ type: "object" });

/** Checks inputs against tools' schemas. A schema is compiled when an input first needs that. */
export class InputValidator {
  readonly #compiled = new WeakMap<JsonObject, ValidateFunction | undefined>();

  /** Throws an error that names the field and shows the schema. */
  check({ id, schema }: Pick<Entry, "id" | "schema">, given: unknown): CheckedInput {
    try {
      return this.#check(schema, given);
    } catch (error) {
      const problem = messageOf(error);
      throw new Error(`Invalid input for ${id}: ${problem}.\nSchema: ${JSON.stringify(portableSchema(schema))}`);
    }
  }

  #check(schema: JsonObject, given: unknown): CheckedInput {
    checkDepth(given);
    const shape = new Shape(schema);
    const named = restoreNames(shape, unpack(schema, shape, given));
    const isPlain = plainlyFits(schema, named);
    const validate = isPlain ? undefined : this.#validatorFor(schema);
    // Text that was read as JSON can hold more stand-in names, and under those, more text.
    const settle = (value: unknown): unknown => {
      const next = validate?.(value) ? value : restoreNames(shape, convert(shape, value));
      return isDeepStrictEqual(next, value) ? value : settle(next);
    };
    const input = isPlain ? named : settle(named);

    const { problems, notes } = reviewInput(shape, input);
    if (problems.length === 0 && validate?.(input) === false) problems.push(...new Set(validate.errors?.map(describe)));
    if (problems.length > 0) throw new Error(problems.join("; "));
    return { input, notes };
  }

  #validatorFor(schema: JsonObject): ValidateFunction | undefined {
    // A flawed schema should not make its tool unusable: check what is sound in it, or leave checking to the tool.
    if (!this.#compiled.has(schema)) this.#compiled.set(schema, compile(schema) ?? compileMended(schema));
    return this.#compiled.get(schema);
  }
}

/** The input itself: not as text, and not under the name that `portableSchema` gives one that is no object. */
function unpack(schema: JsonObject, shape: Shape, given: unknown): unknown {
  const isText = typeof given === "string" && !(shape.admits(given) && isWrapped(schema));
  const input = isText ? read(ANY_OBJECT, given.trim() || "{}", []) : (given ?? {});
  if (!isObject(input) || !(WRAPPER in input) || !isWrapped(schema)) return input;

  const [beside] = Object.keys(input).filter((name) => name !== WRAPPER);
  if (beside === undefined) return input[WRAPPER];
  if (shape.admits(input)) return input;
  throw new Error(`${pathName([beside])} is not a known field`);
}

function compileMended(schema: JsonObject): ValidateFunction | undefined {
  return schema.type === "object" ? compile(portableSchema(schema)) : undefined;
}

function compile(schema: JsonObject): ValidateFunction | undefined {
  const { Ajv } = library();
  try {
    // An instance holds on to all it has compiled, and lets one schema's `$id` clash with another's.
    const ajv = new Ajv({
      strict: false,
      meta: false,
      validateSchema: false,
      validateFormats: false,
      logger: false,
      ownProperties: true,
    });
    return ajv.compile({ ...schema, $async: false });
  } catch {
    return undefined;
  }
}

/** Loaded on first use: most calls do without it. */
function library(): typeof Library {
  return require("ajv");
}

function describe({ instancePath, keyword, params, message }: ErrorObject): string {
  const path = keysOf(instancePath);
  const field = (...more: string[]): string => pathName([...path, ...more]);
  if (keyword === "required") return `${field(params.missingProperty)} is required`;
  if (keyword === "additionalProperties") return `${field(params.additionalProperty)} is not a known field`;
  if (keyword === "enum") return `${field()} must be one of ${JSON.stringify(params.allowedValues)}`;
  return `${field()} ${message}`;
}
