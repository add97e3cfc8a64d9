import Ajv, { type ErrorObject, type ValidateFunction } from "ajv";
import { type JsonObject, nestsDeeperThan } from "../util/json";
import { LIMITS } from "../util/limits";
import type { Entry } from "./extension";
import { portableSchema, unwrapInput } from "./portable-schema";

/** Checks inputs against tools' schemas. Each schema is compiled on its first use. */
export class InputValidator {
  readonly #compiled = new WeakMap<JsonObject, ValidateFunction | undefined>();

  /** What the tool is to receive, or an error that names the field and shows the schema. */
  check(entry: Entry, given: unknown): unknown {
    if (nestsDeeperThan(given, LIMITS.inputDepth)) {
      throw new Error(`The input is nested more than ${LIMITS.inputDepth} levels deep. Send a flatter one.`);
    }
    const input = unwrapInput(entry.schema, given ?? {});
    const validate = this.#validatorFor(entry.schema);
    if (!validate || validate(input)) return input;

    const problems = [...new Set(validate.errors?.map(describe))].join("; ");
    throw new Error(
      `Invalid input for ${entry.id}: ${problems}.\nSchema: ${JSON.stringify(portableSchema(entry.schema))}`,
    );
  }

  #validatorFor(schema: JsonObject): ValidateFunction | undefined {
    // A flawed schema should not make its tool unusable: check what is sound in it, or leave checking to the tool.
    if (!this.#compiled.has(schema)) this.#compiled.set(schema, compile(schema) ?? compileMended(schema));
    return this.#compiled.get(schema);
  }
}

function compileMended(schema: JsonObject): ValidateFunction | undefined {
  return schema.type === "object" ? compile(portableSchema(schema)) : undefined;
}

function compile(schema: JsonObject): ValidateFunction | undefined {
  try {
    // An instance holds on to all it has compiled, and lets one schema's `$id` clash with another's.
    const ajv = new Ajv({ strict: false, meta: false, validateSchema: false, validateFormats: false, logger: false });
    return ajv.compile({ ...schema, $async: false });
  } catch {
    return undefined;
  }
}

function describe({ instancePath, keyword, params, message }: ErrorObject): string {
  const path = instancePath.split("/").slice(1);
  const field = (...more: string[]): string => `"${[...path, ...more].join(".") || "input"}"`;
  if (keyword === "required") return `${field(params.missingProperty)} is required`;
  if (keyword === "additionalProperties") return `${field(params.additionalProperty)} is not a known field`;
  if (keyword === "enum") return `${field()} must be one of ${JSON.stringify(params.allowedValues)}`;
  return `${field()} ${message}`;
}
