import { expect, result, test } from "../../support/fixtures.mjs";

test("look-ups that come together share one program, and each gets its own copy", async ({ home }) => {
  const run = async () => {
    const ask = () => Promise.all([api.getApplications(), api.getFrontmostApplication()]);
    const [[installed]] = await Promise.all(Array.from({ length: 100 }, ask));
    installed.length = 0;
    return (await api.getApplications()).map(({ name }) => name);
  };
  expect(await result(await home.invent("a", { run }).stdio(), "a/run")).toEqual(["Finder"]);
  expect(home.mac.calls("osascript")).toHaveLength(2);
});

test("only four of the bridge's own programs run at once", async ({ home }) => {
  const log = home.path("log");
  home.write(
    home.path("bin", "osascript"),
    `#!/bin/sh\necho + >>${log}; /bin/sleep 0.1; echo - >>${log}; echo []`,
    0o700,
  );
  const run = () => Promise.all(Array.from({ length: 12 }, (_, index) => api.getApplications(`/${index}.txt`)));
  expect(await result(await home.invent("a", { run }).stdio(), "a/run")).toHaveLength(12);
  let running = 0;
  const counts = home
    .read(log)
    .trim()
    .split("\n")
    .map((sign) => (running += sign === "+" ? 1 : -1));
  expect(Math.max(...counts)).toBeLessThanOrEqual(4);
});
