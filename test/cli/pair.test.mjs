import { PUBLIC_URL } from "../../scripts/lib/pairing.mjs";
import { parsePublicUrl } from "../../src/core/settings/server-options";
import { expect, test } from "../support/fixtures.mjs";

test("pair needs a public URL, and shows it with the code, the share and the steps", async ({ home }) => {
  const needsUrl = { exitCode: 1, stderr: expect.stringContaining("--public-url") };
  expect(await home.invent("a", { one: () => 1 }).cli(["pair"])).toMatchObject(needsUrl);

  const { server } = await home.serveHttp(["--public-url", `${PUBLIC_URL}/mcp`]);
  expect((await home.cli(["pair", "--only", "a/one"])).stdout).toMatch(
    /^URL +https:\/\/bridge\.example\.test\/mcp\nCode +\w{4}-\w{4}\nShare +a\/one\n\n1\. In Claude[^]*10 minutes/,
  );
  expect(await home.cli(["pair", "--only", "a/onne"])).toMatchObject({
    failed: true,
    stderr: expect.stringContaining('"one"'),
  });

  server.kill("SIGKILL");
  await server;
  expect(await home.cli(["pair"])).toMatchObject(needsUrl);
  expect(await home.cli(["start", "--public-url", "http://a.test"])).toMatchObject({ exitCode: 2 });

  await home.start(["--public-url", PUBLIC_URL]);
  expect([(await home.status()).publicUrl, (await home.cli(["status"])).stdout]).toEqual([
    PUBLIC_URL,
    expect.stringContaining(`Public at ${PUBLIC_URL}/mcp`),
  ]);
});

test("a public URL is an HTTPS origin, however it was typed", () => {
  const parse = (text) => parsePublicUrl(text, "It");
  for (const text of ["a.test", " HTTPS://A.test:443/ ", "https://a.test./mcp/"])
    expect(parse(text)).toBe("https://a.test");
  expect([parse(" "), parse("a.test:8443"), parse("http://127.0.0.1:1")]).toEqual([
    "",
    "https://a.test:8443",
    "http://127.0.0.1:1",
  ]);
  for (const text of [
    "http://a.test",
    "ftp://a.test",
    "*.a.test",
    "https://",
    "a.test/x",
    "a.test?x",
    "https://me:hunter2@a.test",
  ])
    expect(() => parse(text), text).toThrow(/^It must (?!.*hunter2)/);
});
