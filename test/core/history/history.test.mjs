import { appendFileSync, statSync } from "node:fs";
import { vi } from "vitest";
import { appendToHistory, readHistory } from "../../../src/core/history/history";
import { scrub } from "../../../src/core/history/scrub";
import { resolvePaths } from "../../../src/core/settings/paths";
import { LIMITS } from "../../../src/core/util/limits";
import { Secrets } from "../../../src/core/util/secrets";
import { call, expect, filesIn, test } from "../../support/fixtures.mjs";

const entry = (id, more) => ({
  ...{ id: String(id), at: Date.now(), durationMs: 1, client: "c", clientId: "c", extension: "a", tool: "t" },
  ...{ actions: [], effects: [], questions: [], outcome: "ok", ...more },
});
const ids = (paths) => readHistory(paths).map(({ id }) => id);

test("a line that a kill cut short spoils no other, and a later line replaces its entry", ({ home }) => {
  const paths = resolvePaths(home.folder);
  appendToHistory(paths, entry(1));
  appendFileSync(filesIn(paths.history)[0], '\n{"id":"cut","at":');
  appendToHistory(paths, entry(2));
  appendToHistory(paths, entry(2, { outcome: "failed" }));
  expect(readHistory(paths)).toMatchObject([{ id: "2", outcome: "failed" }, { id: "1" }]);
});

test("it is bounded in size and age, and loses the oldest first", ({ home, onTestFinished }) => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const paths = resolvePaths(home.folder);
  for (let id = 0; id < 300; id++) {
    vi.advanceTimersByTime(1);
    appendToHistory(paths, entry(id, { input: "x".repeat(40_000) }));
  }
  expect(filesIn(paths.history).reduce((sum, file) => sum + statSync(file).size, 0)).toBeLessThan(LIMITS.historyBytes);
  const kept = ids(paths);
  expect([kept.length > 150, kept]).toEqual([true, kept.map((_id, index) => String(299 - index))]);

  vi.advanceTimersByTime(LIMITS.historyMs + 24 * 3_600_000);
  appendToHistory(paths, entry("new"));
  expect([filesIn(paths.history).length, ids(paths)]).toEqual([1, ["new"]]);
});

test("several bridges lose none of each other's calls", async ({ home }) => {
  home.invent("a", { one: () => 1 });
  const clients = await Promise.all([home.stdio(), home.stdio()]);
  await Promise.all(clients.flatMap((client) => Array.from({ length: 20 }, () => call(client, "a/one"))));
  await expect.poll(() => ids(resolvePaths(home.folder))).toHaveLength(40);
});

test.for([
  ["open https://a.com/b?c=d&e#f now", "open https://a.com/b?… now"],
  ["open 'https://a.com/?q=two words' x", "open 'https://a.com/?…' x"],
  ["raycast://extensions/a/b/c?arguments=%7B", "raycast://extensions/a/b/c?…"],
  ["mailto:a@b.c?body=hi", "mailto:a@b.c?…"],
  ["GET a.com/b?c=d", "GET a.com/b?…"],
  ["psql postgres://ann:pw@host/db", "psql postgres://…@host/db"],
  [
    `curl -sH "X-Key: 1" -d '{"a": 1}' --data-raw=b -u a:b -X PUT a.com`,
    "curl -sH … -d … --data-raw=… -u … -X PUT a.com",
  ],
  ["API_KEY=1 op list --session abc --long", "API_KEY=… op list --session … --long"],
  ["Is it done? Yes: ls -d a?.txt", "Is it done? Yes: ls -d a?.txt"],
])("%s is kept as %s", ([given, kept]) => {
  expect(scrub(given, new Secrets())).toBe(kept);
});
