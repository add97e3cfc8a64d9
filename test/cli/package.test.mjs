import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { expect, test } from "../support/fixtures.mjs";
import { createRaycastDatabase } from "../support/raycast-database.mjs";

test("the packed files run a tool, read the database and render a view, without node_modules", async ({ home }) => {
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  // Packing the project itself would rebuild the bridge under the other tests.
  home.write(home.path("source", "package.json"), { ...manifest, scripts: { ...scripts, prepare: undefined } });
  for (const name of [".gitignore", "assets"]) cpSync(join(ROOT, name), home.path("source", name), { recursive: true });
  const { stdout: tarball } = await execa("npm", ["pack", "--silent", "--offline", "./source"], {
    cwd: home.folder,
    env: { HOME: home.folder },
  });
  await execa("tar", ["-xzf", tarball], { cwd: home.folder });

  createRaycastDatabase(home.install("notes")).store("notes", { preferences: { signature: "Signed" } });
  const raybridge = async (...args) =>
    (await home.cli(args, { bin: home.path("package", manifest.bin.raybridge) })).stdout;
  await raybridge("enable", "notes/browse");
  expect(await raybridge("call", "notes", "add-note", "--input", '{"title":"a"}')).toContain("Signed");
  expect([JSON.parse(await raybridge("call", "notes", "cmd_browse")).total, await raybridge("--version")]).toEqual([
    1,
    manifest.version,
  ]);
});
