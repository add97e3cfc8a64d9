import { isDeepStrictEqual } from "node:util";
import { isObject, type JsonObject } from "../../util/json";
import { branchesOf, COMBINATORS, follow, requiredOf } from "../portable-schema";

/** What a schema says about one place in an input. Where a union leaves several schemas open, any of them may apply. */
export class Shape {
  /** The schemas, with every reference and branch that they hold. */
  readonly #parts: JsonObject[];

  /** With `value`, the branches that it rules out are left aside. */
  constructor(
    private readonly root: JsonObject,
    private readonly schemas: JsonObject[] = [root],
    value?: unknown,
  ) {
    const parts = new Set(schemas);
    for (const part of parts) {
      const branches = COMBINATORS.flatMap((key) => branchesOf(part, key));
      const possible = branches.filter((branch) => !this.#isRuledOut(this.#target(branch) ?? branch, value));
      for (const more of [this.#target(part), ...(possible.length > 0 ? possible : branches)])
        if (more) parts.add(more);
    }
    this.#parts = [...parts];
  }

  /** The names of the declared fields. */
  get names(): string[] {
    return [...new Set(this.#parts.flatMap((part) => Object.keys(propertiesOf(part))))];
  }

  /** Whether it lists an object's fields, even none. A tool that takes no input has an empty schema. */
  get hasFieldList(): boolean {
    return this.#parts.some((part) => isObject(part.properties) || Object.keys(part).length === 0);
  }

  /** The same place, knowing what stands there. */
  around(value: unknown): Shape {
    return new Shape(this.root, this.schemas, value);
  }

  /** Whether the value is of a kind that may stand here. What it holds is not looked at. */
  admits(value: unknown): boolean {
    return this.schemas.some((schema) => this.#admits(schema, value, []));
  }

  requires(name: string): boolean {
    return this.#parts.some((part) => requiredOf(part).includes(name));
  }

  /** Nothing, if the schema is silent on that field. */
  field(name: string): Shape | undefined {
    return (
      this.#child((part) => Object.hasOwn(propertiesOf(part), name) && asSchema(propertiesOf(part)[name])) ??
      this.#child((part) => (isObject(part.patternProperties) ? {} : part.additionalProperties))
    );
  }

  item(index: number): Shape | undefined {
    return this.#child(({ prefixItems, items }) => {
      const tuple = [prefixItems, items].find(Array.isArray);
      return tuple?.[index] ?? items;
    });
  }

  #child(pick: (part: JsonObject) => unknown): Shape | undefined {
    const schemas = this.#parts.map(pick).filter(isObject);
    return schemas.length > 0 ? new Shape(this.root, schemas) : undefined;
  }

  #admits(schema: JsonObject, value: unknown, ancestors: JsonObject[]): boolean {
    if (ancestors.includes(schema)) return true;
    const admits = (inner: JsonObject): boolean => this.#admits(inner, value, [...ancestors, schema]);
    const target = this.#target(schema);
    const isNullable = value === null && schema.nullable === true;
    return (
      (schema.type === undefined || isNullable || [schema.type].flat().some((type) => hasType(value, type))) &&
      isListed(schema, value) &&
      [...branchesOf(schema, "allOf"), ...(target ? [target] : [])].every(admits) &&
      ["anyOf", "oneOf"].map((key) => branchesOf(schema, key)).every((some) => some.length === 0 || some.some(admits))
    );
  }

  /** A branch is ruled out by a field such as `kind`, whose value it does not list. */
  #isRuledOut(branch: JsonObject, value: unknown): boolean {
    return (
      isObject(value) &&
      Object.entries(propertiesOf(branch)).some(
        ([name, property]) => Object.hasOwn(value, name) && isObject(property) && !isListed(property, value[name]),
      )
    );
  }

  #target({ $ref }: JsonObject): JsonObject | undefined {
    const target = typeof $ref === "string" ? follow(this.root, $ref) : undefined;
    return isObject(target) ? target : undefined;
  }
}

function propertiesOf({ properties }: JsonObject): JsonObject {
  return isObject(properties) ? properties : {};
}

function asSchema(schema: unknown): JsonObject {
  return isObject(schema) ? schema : {};
}

function isListed(schema: JsonObject, value: unknown): boolean {
  const choices = "const" in schema ? [schema.const] : schema.enum;
  return !Array.isArray(choices) || choices.some((choice) => choice === value || isDeepStrictEqual(choice, value));
}

export function hasType(value: unknown, type: unknown): boolean {
  if (type === "integer") return Number.isInteger(value);
  if (type === "array") return Array.isArray(value);
  if (type === "object") return isObject(value);
  if (type === "null") return value === null;
  // A type that JSON Schema does not know rules nothing out.
  return type === "string" || type === "number" || type === "boolean" ? typeof value === type : true;
}
