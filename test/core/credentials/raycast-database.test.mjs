import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe } from "vitest";
import { parseRows } from "../../../src/core/credentials/raycast-rows";
import { call, expect, filesIn, mockServer, refusal, result, test } from "../../support/fixtures.mjs";
import { installRayBridge } from "../../support/raycast-app.mjs";
import { createRaycastDatabase, DATABASE_KEY } from "../../support/raycast-database.mjs";

const read = () => api.getPreferenceValues();

function setUp(home) {
  const preferences = [
    { name: "a", required: true },
    { name: "b", default: "default" },
    { name: "c", default: "default" },
  ];
  home
    .invent("app", { read }, { preferences })
    .invent("optional", { read, ignore: () => 1 }, { preferences: preferences.slice(1) });
  const database = createRaycastDatabase(home);
  database.store("app", { preferences: { a: "raycast", b: "raycast" } });
  return database;
}

describe("preferences", () => {
  test("come from the WAL too, below preferences.json, and the files are left as they were", async ({ home }) => {
    const database = setUp(home);
    const snapshot = () =>
      readdirSync(dirname(database.file))
        .filter((name) => name.includes("sqlite"))
        .map((name) => [name, readFileSync(join(dirname(database.file), name)).toString("hex")]);
    const before = snapshot();
    home.setPreferences({ app: { a: "file" } });
    const client = await home.stdio();
    expect(await result(client, "app/read")).toEqual({ a: "file", b: "raycast", c: "default" });
    expect(snapshot()).toEqual(before);

    database.store("app", { preferences: { c: "changed" } });
    expect(await result(client, "app/read")).toEqual({ a: "file", b: "default", c: "changed" });
    expect(home.mac.calls("security")).toEqual([
      ["find-generic-password", "-s", "Raycast", "-a", "database_key", "-w"],
    ]);
  });

  test("are read whole while Raycast writes and checkpoints", async ({ home }) => {
    const database = setUp(home);
    let version = 0;
    const write = () =>
      database.store("app", { preferences: { a: `v${++version}`, b: `v${version}`, padding: "x".repeat(200_000) } });
    write();
    const writer = setInterval(() => (write(), database.exec("PRAGMA wal_checkpoint(TRUNCATE)")), 15);
    home.onRemove(() => clearInterval(writer));
    const client = await home.stdio();
    for (let round = 0; round < 3; round++) {
      const { a, b } = await result(client, "app/read");
      expect([a, b]).toEqual([expect.stringMatching(/^v\d+$/), a]);
    }
  });

  test("a torn copy is read again", async ({ home }) => {
    const database = setUp(home);
    database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    const whole = readFileSync(database.file);
    const client = await home.stdio();
    home.write(database.file, Buffer.from(whole).fill(0, 4096));
    expect(await refusal(client, "app/read")).toMatch(/kept changing while it was read, or is damaged/);
    home.write(database.file, whole);
    expect(await result(client, "app/read")).toMatchObject({ a: "raycast" });
  });

  test("a changed schema has its own message", async ({ home }) => {
    setUp(home).exec("ALTER TABLE extensions RENAME TO plugins");
    expect(await refusal(await home.stdio(), "app/read")).toMatch(/no longer has the layout/);
  });

  test.for(["the preference", "Raycast 2's version", "Raycast 2's database"])(
    "%s turns the reading off",
    async (reason, { home }) => {
      const { file } = setUp(home);
      const raycast = await installRayBridge(home);
      if (reason !== "Raycast 2's version") raycast.version = "1.104.2";
      if (reason === "the preference") raycast.preferences.readDatabase = false;
      if (reason === "Raycast 2's database") home.write(join(dirname(file), "settings_v2.db"), "");
      await raycast.tick();
      expect(await refusal(await home.stdio(), "app/read")).toMatch(/^app needs "a".*preferences\.json\.$/);
      expect(home.mac.calls("security")).toEqual([]);
    },
  );
});

describe("the Keychain", () => {
  test("is not asked at the start, nor for a call that needs nothing stored", async ({ home }) => {
    setUp(home);
    home.setPreferences({ app: { a: 1, b: 2, c: 3 } });
    const client = await home.http(await home.start());
    await client.listTools();
    await Promise.all([result(client, "app/read"), result(client, "optional/ignore"), home.cli(["doctor"])]);
    expect(home.mac.calls("security")).toEqual([]);
  });

  test("blocks no other call while its prompt is open, and prompts once", async ({ home }) => {
    setUp(home);
    home.mac.set("keychain", "wait");
    const client = await home.stdio();
    const waiting = Array.from({ length: 15 }, () => result(client, "app/read"));
    await expect.poll(() => home.mac.calls("security")).toHaveLength(1);
    expect(await result(client, "optional/ignore")).toBe(1);
    home.mac.set("keychain", { key: DATABASE_KEY });
    expect(new Set((await Promise.all(waiting)).map(({ a }) => a))).toEqual(new Set(["raycast"]));
    expect(home.mac.calls("security")).toHaveLength(1);
  });

  test.for([
    [{ exitCode: 44 }, /holds no key/],
    [{ exitCode: 36 }, /is locked/],
    [{ exitCode: 51 }, /was denied/],
    [{ exitCode: 128 }, /was denied/],
    [{ exitCode: 9 }, /status 9/],
    [{ key: "another" }, /does not open Raycast's database/],
  ])("says why, when it answers %j", async ([answer, message], { home }) => {
    setUp(home);
    home.mac.set("keychain", answer);
    const client = await home.stdio();
    expect(await refusal(client, "app/read")).toMatch(message);
    expect(await call(client, "optional/read")).toEqual({
      isError: false,
      text: '{"b":"default","c":"default"}',
      notes: [expect.stringMatching(message)],
    });
  });

  test("is not asked again after a denial, by any process, until the user retries", async ({ home }) => {
    setUp(home);
    home.mac.set("keychain", { exitCode: 128 });
    const client = await home.stdio();
    await refusal(client, "app/read");
    home.mac.set("keychain", { key: DATABASE_KEY });
    await Promise.all([refusal(client, "app/read"), home.cli(["call", "app", "read"])]);
    expect(home.mac.calls("security")).toHaveLength(1);

    const raycast = Object.assign(await installRayBridge(home), { version: "1.104.2" });
    await raycast.run("manage-extensions", { steps: [{ item: "app", action: "Retry Keychain Access" }] });
    expect(await result(client, "app/read")).toMatchObject({ a: "raycast" });
  });
});

describe("tokens", () => {
  const fresh = {
    accessToken: "access-from-raycast",
    refreshToken: "refresh-from-raycast",
    expiresIn: 3600,
    updatedAt: new Date().toISOString(),
  };

  async function withTracker(home, tokenSets, answer = ({ headers }) => ({ sent: headers.authorization })) {
    const server = await mockServer(home, answer);
    const database = createRaycastDatabase(home.install("tracker"));
    database.store("tracker", { preferences: { server: server.url }, tokenSets });
    return { server, database };
  }

  test("reach withAccessToken and withCache, picked by provider", async ({ home }) => {
    const { server } = await withTracker(home, [
      { ...fresh, providerId: "other", accessToken: "wrong" },
      { ...fresh, providerId: "tracker" },
    ]);
    const client = await home.stdio();
    for (let round = 0; round < 2; round++)
      expect(await result(client, "tracker/list-projects")).toEqual({ sent: "Bearer access-from-raycast" });
    expect(server.requests).toHaveLength(1);
  });

  test.for([
    ["an expired one", { ...fresh, providerId: "tracker", updatedAt: "2020-01-01T00:00:00Z" }],
    ["another provider's", { ...fresh, providerId: "other" }],
    ["none", undefined],
  ])("with %s, nothing is refreshed and the error says what to do", async ([, tokenSets], { home }) => {
    const { server } = await withTracker(home, tokenSets);
    const client = await home.stdio();
    expect(await refusal(client, "tracker/who-am-i")).toMatch(/sign in to Tracker.*raycast:\/\/.*personal token/);
    expect(server.requests).toEqual([]);
    home.setPreferences({ tracker: { personalToken: "personal" } });
    expect(await result(client, "tracker/who-am-i")).toEqual({ sent: "Bearer personal" });
  });

  test("come without Raycast's refresh token, and the bridge's own store comes first", async ({ home }) => {
    const run = async () => {
      const client = new api.OAuth.PKCEClient({ providerName: "P" });
      const seen = [await client.getTokens()];
      await client.setTokens({ access_token: "own", scope: ["a", "b"] });
      seen.push(await client.getTokens());
      await client.removeTokens();
      return [...seen, await client.getTokens()];
    };
    createRaycastDatabase(home.invent("a", { run })).store("a", { tokenSets: fresh });
    const [raycasts, own, removed] = await result(await home.stdio(), "a/run");
    expect(raycasts).toMatchObject({ accessToken: fresh.accessToken, updatedAt: fresh.updatedAt });
    expect(raycasts).not.toHaveProperty("refreshToken");
    expect([own.accessToken, own.scope, removed]).toEqual(["own", "a b", null]);
  });

  test("no token or key is in any log, error, file or command line", async ({ home }) => {
    const { database } = await withTracker(
      home,
      { ...fresh, providerId: "tracker" },
      () => new Response("", { status: 401 }),
    );
    const client = await home.http(await home.start());
    const error = await refusal(client, "tracker/who-am-i");
    expect(error).toBe("Tracker answered 401 to [redacted]");
    const outputs = await Promise.all(
      [["doctor"], ["status", "--json"], ["call", "tracker", "who-am-i"]].map((args) => home.cli(args, { all: true })),
    );
    const files = filesIn(home.folder).filter(
      (file) => file !== home.config("api-key") && file !== home.path("macos", "keychain"),
    );
    const everything = [...outputs.map(({ all }) => all), ...files.map(home.read)].join("\n");
    expect(
      [fresh.accessToken, fresh.refreshToken, DATABASE_KEY, database.passphrase, home.key].filter((secret) =>
        everything.includes(secret),
      ),
    ).toEqual([]);
  });

  test.for(["2026-06-01T00:00:00Z", 801_964_800, 1_780_272_000, 1_780_272_000_000])(
    "the time %j is understood",
    (updatedAt) => {
      const [tokens] = parseRows([{ name: "a", tokenSets: JSON.stringify({ ...fresh, updatedAt }) }]).get("a").tokens;
      expect(tokens.updatedAt).toBe(Date.UTC(2026, 5, 1));
    },
  );
});
