import { execa } from "execa";
import { ROOT } from "../../../scripts/lib/ray.mjs";
import { expect, test } from "../../support/fixtures.mjs";

// The suite's other scenarios call tools, prompts and resources that only its own server has.
const SCENARIOS = [
  "server-initialize",
  "ping",
  "tools-list",
  "server-sse-multiple-streams",
  "dns-rebinding-protection",
];

test.for(SCENARIOS)("the official suite's %s passes", async (scenario, { home }) => {
  const { url } = await home.install("notes").serveHttp(["--no-auth"]);
  const options = { cwd: home.folder, preferLocal: true, localDir: ROOT, all: true, reject: false };
  const { exitCode, all } = await execa("conformance", ["server", "--url", url, "--scenario", scenario], options);
  expect([exitCode, all]).toEqual([0, expect.stringMatching(/Passed: ([1-9])\/\1, 0 failed/)]);
});
