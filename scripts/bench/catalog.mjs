import { buildSync } from "esbuild";
import { Home } from "../lib/home.mjs";
import { ROOT } from "../lib/ray.mjs";
import { installMacos } from "../../test/support/macos.mjs";

const input = {
  type: "object",
  properties: {
    text: { type: "string", description: "The text to work on" },
    order: { type: "string", enum: ["newest", "oldest"], description: "Which results come first" },
    limit: { type: "number", description: "How many results to give" },
  },
  required: ["text"],
};

/** Real libraries, which do real work each time that they are evaluated. */
const LARGE_SOURCE = `
  export * as api from "@raycast/api";
  export { default as ajv } from "ajv";
  export * as commander from "commander";
  export * as fastCheck from "fast-check";
  export * as jsonc from "jsonc-parser";
  export * as minisearch from "minisearch";
  export * as toml from "smol-toml";
  export * as eslintScope from "eslint-scope";
  export * as semver from "semver";
  export * as yaml from "js-yaml";
  export * as esquery from "esquery";
  import { z } from "zod/v3";
  export default (input) => z.object({ text: z.string() }).parse(input).text;`;

export const LARGE_TOOL = bundle(LARGE_SOURCE);

/** A home whose extensions have ten tools each. All load `@raycast/api` and echo their text. */
export function homeWith(extensions) {
  const home = new Home();
  const tool = {
    run: ({ text }) => text,
    input,
    description: "Finds the items that match a text, and gives their titles.",
  };
  const tools = Object.fromEntries([..."0123456789"].map((digit) => [`tool${digit}`, tool]));
  for (let index = 0; index < extensions; index++) home.invent(`app${index}`, tools, { description: "An extension." });
  home.write(home.extension("app0", "tools", "tool0.js"), LARGE_TOOL);
  return Object.assign(home, { mac: installMacos(home) });
}

function bundle(contents) {
  return buildSync({
    stdin: { contents, resolveDir: ROOT },
    external: ["@raycast/api"],
    platform: "node",
    mainFields: ["module", "main"],
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles[0].text;
}
