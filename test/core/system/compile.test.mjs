import { existsSync, statSync } from "node:fs";
import { compile } from "../../../src/core/system/compile";
import { call, expect, test } from "../../support/fixtures.mjs";

const PADDING = `/* ${"x".repeat(50_000)} */`;

test("the bridge's own programs are cached, whichever Node runs them", async ({ home }) => {
  await call(await home.invent("a", { one: () => 1 }).stdio(), "a/one");
  const cached = () =>
    ["program", "worker-program"].filter((name) => existsSync(home.config("state", `${name}.cache`)));
  await expect.poll(cached, { timeout: 20_000 }).toHaveLength(2);
  await expect.poll(() => home.read(home.config("state", "program.cache")).split("\n")[0]).toContain("\tcall");
});

test("the cache is written once for each use, and anew for changed source", ({ home }) => {
  const [file, cache] = [home.path("a.cjs"), home.path("a.cache")];
  home.write(file, `${PADDING} exports.script = 'ObjC.import("AppKit")';`);
  const inodeAfter = (use) => {
    compile(file, ["exports"], cache).save(use);
    return statSync(cache).ino;
  };
  const first = inodeAfter("tool");
  expect(inodeAfter("tool")).toBe(first);
  const second = inodeAfter("view");
  expect(second).not.toBe(first);
  expect([inodeAfter("tool"), inodeAfter("view")]).toEqual([second, second]);

  home.write(file, `${PADDING} exports.changed = true;`);
  expect(inodeAfter("tool")).not.toBe(second);
});
