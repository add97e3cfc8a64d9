import { readFileSync } from "node:fs";

/** A top-level `const XSchema = …;`, up to the next statement or comment. */
const SCHEMA = /^((?:export )?const \w+Schema = )([^]*?);$(?=\n(?:export |const |function |\/[*/]))/gm;

/** An esbuild plugin that leaves out what the MCP SDK would build at every start, and RayBridge never uses. */
export const leanSdk = {
  name: "lean-sdk",
  setup(plugin) {
    // Every server is given a validator of its own.
    plugin.onLoad({ filter: /\/sdk\/dist\/esm\/validation\/ajv-provider\.js$/ }, () => ({
      contents: "export const AjvJsonSchemaValidator = undefined;",
    }));
    // esbuild drops an unused schema only if it is told that making one has no side effects.
    plugin.onLoad({ filter: /\/sdk\/dist\/esm\/types\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(SCHEMA, "$1/* @__PURE__ */ ((make) => make())(() => $2);"),
    }));
  },
};
