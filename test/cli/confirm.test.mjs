import { PUBLIC_URL } from "../../scripts/lib/pairing.mjs";
import { expect, test } from "../support/fixtures.mjs";

const one = () => 1;
const OFFER = /^raybridge: .*run programs.*`raybridge confirm changes`\.$/;
const json = async (home, ...args) => JSON.parse((await home.cli([...args, "--json"])).stdout);
const toolsOf = (home) => JSON.parse(home.read(home.config("tools.json")));
const furnish = (home) =>
  home
    .invent("a", { x: one, y: one }, { title: "Aardvark", commands: { z: one } })
    .invent("b", {}, { commands: { z: one } });

test("confirm sets a level for all, an extension or a tool, and names those that keep their own", async ({ home }) => {
  expect(await json(furnish(home), "confirm", "skip", "Aardvark/x", "b")).toEqual({
    level: "skip",
    for: ["a/x", "b"],
    except: {},
  });
  expect((await home.cli(["confirm", "changes"])).stdout).toMatch(
    /all extensions is "changes".*\nThese keep their own: a\/x \(skip\), b \(skip\)\.$/,
  );
  expect(await json(home, "confirm", "always", "a")).toMatchObject({ except: { "a/x": "skip" } });
  const written = toolsOf(home);
  expect(written).toMatchObject({
    confirm: "changes",
    extensions: { a: { confirm: { "*": "always", x: "skip" } }, b: { confirm: "skip" } },
  });

  const failures = [await home.cli(["confirm", "never"]), await home.cli(["confirm", "ask", "a", "c"])];
  expect([failures.map(({ exitCode }) => exitCode), toolsOf(home)]).toEqual([[2, 1], written]);
  await home.cli(["confirm", "ask", "a/*"]);
  expect(toolsOf(home).extensions.a.confirm).toBe("ask");
});

test("a star enables every extension, and warns for as long as a model could act unasked", async ({ home }) => {
  furnish(home).setTools({ mode: "allowlist" });
  expect(await home.cli(["enable", "*"])).toMatchObject({
    stdout: "2 tools exposed, from 1 of 2 extensions. Turn on the other 2, commands too, with: raybridge enable '*/*'",
    stderr: expect.stringMatching(OFFER),
  });
  await home.cli(["confirm", "changes"]);
  expect(await home.cli(["enable", "*/*"])).toMatchObject({
    stdout: "4 tools exposed, from 2 of 2 extensions.",
    stderr: "",
  });
  await home.cli(["confirm", "skip", "a/y", "b"]);
  const { stdout, stderr } = await home.cli(["enable", "*", "--json"]);
  expect([JSON.parse(stdout).length, stderr]).toEqual([
    2,
    expect.stringContaining("`raybridge confirm changes a/y b`"),
  ]);
  expect(await home.cli(["disable", "*"])).toMatchObject({ stdout: expect.stringMatching(/^0 tools/), stderr: "" });
});

test("a client's level and exceptions last until a flag changes them, and an exception never widens", async ({
  home,
}) => {
  const narrow = (...flags) => json(home, "clients", "narrow", "c", ...flags);
  expect(await json(furnish(home), "clients", "add", "c", "--except", "b", "--confirm", "always")).toMatchObject({
    share: { except: ["b"] },
    confirm: "always",
  });
  expect(await narrow("--except", "a/x")).toEqual({ name: "c", share: { except: ["b", "a/x"] }, confirm: "always" });
  expect(await narrow("--only", "a")).toEqual({ name: "c", share: ["a"], confirm: "always" });
  expect(await narrow("--except", "a/z")).toMatchObject({ share: ["a/x", "a/y"] });
  expect(await narrow("--confirm", "changes")).toEqual({ name: "c", share: ["a/x", "a/y"], confirm: "changes" });
  expect(await narrow("--all")).toEqual({ name: "c", share: "all", confirm: "changes" });
  expect((await home.cli(["clients"])).stdout).toContain('everything exposed, at the level "changes" or stricter');

  const access = { share: { except: ["b"] }, confirm: "changes" };
  await home.cli(["install", "cursor", "--except", "b", "--confirm", "changes"]);
  expect(await json(home, "install", "cursor")).toMatchObject({ changed: false, ...access });
});

test("install and pair offer changes in one line beside their output, until a level is chosen", async ({ home }) => {
  await furnish(home).serveHttp(["--public-url", PUBLIC_URL]);
  const offers = async (...flags) => [
    (await home.cli(["install", "zed", ...flags])).stderr,
    (await home.cli(["pair", ...flags])).stderr,
  ];
  expect(await offers()).toEqual([expect.stringMatching(OFFER), expect.stringMatching(OFFER)]);
  expect(await offers("--json")).toEqual(["", ""]);
  expect(await offers("--confirm", "changes")).toEqual(["", ""]);
  expect(await json(home, "pair", "--confirm", "always", "--except", "a")).toMatchObject({
    share: { except: ["a"] },
    confirm: "always",
  });
  await home.cli(["confirm", "ask"]);
  expect(await offers()).toEqual(["", ""]);
});
