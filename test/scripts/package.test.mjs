import { cpSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { unzipSync } from "fflate";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { PRODUCT } from "../../src/core/util/product";
import { expect, result, test } from "../support/fixtures.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

const SOURCES = ["LICENSE", "assets", "examples", "package.json", "scripts", "src"];

test("the zipped folder alone runs the menu and serves a call", { timeout: 240_000 }, async ({ home }) => {
  // Packaging the project itself would rebuild the bridge under the other tests.
  const clone = home.path("clone");
  for (const name of SOURCES) cpSync(join(ROOT, name), join(clone, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(clone, "node_modules"));
  // The lint checks the types, which takes far longer than all the rest.
  const tsconfig = JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8"));
  Object.assign(tsconfig.compilerOptions, { noCheck: true, noResolve: true });
  home.write(join(clone, "tsconfig.json"), tsconfig);
  await execa("npm", ["run", "package"], { cwd: clone, env: { HOME: clone, npm_config_update_notifier: "false" } });
  const files = unzipSync(readFileSync(join(clone, "dist", `raybridge-${PRODUCT.version}.zip`)));
  rmSync(clone, { recursive: true });

  for (const [name, bytes] of Object.entries(files)) {
    expect([name, Buffer.from(bytes).includes(clone)]).toEqual([expect.stringMatching(/^raybridge\//), false]);
    if (!name.endsWith("/")) home.write(home.path("My Apps", name), Buffer.from(bytes));
  }
  const folder = home.path("My Apps", "raybridge");
  const raycast = await installRayBridge(home.install("notes"), { folder });
  await raycast.click("Start Server");
  expect(menuText((await raycast.menu()).items)).toMatch(/Running at[^]*Notes/);

  const launcher = home.config("bin", "raybridge");
  expect(home.read(launcher)).toContain(folder);
  const client = await home.stdio({ command: launcher, args: ["connect"] });
  expect(await result(client, "notes/search-notes", { query: "a" })).toEqual([]);
});
