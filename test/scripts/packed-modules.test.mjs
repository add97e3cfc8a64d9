import { createRequire } from "node:module";
import { build } from "esbuild";
import { packedModules } from "../../scripts/packed-modules.mjs";
import { expect, test } from "../support/fixtures.mjs";

test("a packed module is no code until it is imported, and needs no file then", async ({ home }) => {
  home.write(home.path("main.ts"), 'export const load = () => import("./user");');
  home.write(home.path("user.ts"), 'import { sep } from "./library.packed"; export const word = `a${sep}b`;');
  home.write(home.path("library.packed.ts"), 'globalThis.unpacked = true; export { sep } from "node:path";');
  const options = { bundle: true, platform: "node", supported: { "dynamic-import": false } };
  const outfile = home.path("program.cjs");
  await build({ ...options, entryPoints: [home.path("main.ts")], outfile, plugins: [packedModules(options)] });
  expect(home.read(outfile)).not.toContain("unpacked");

  const { load } = createRequire(import.meta.url)(outfile);
  await home.remove();
  expect(globalThis.unpacked).toBeUndefined();
  expect([(await load()).word, globalThis.unpacked]).toEqual(["a/b", true]);
});
