import { readdirSync } from "node:fs";
import { join } from "node:path";
import { keyFileName } from "../../../src/core/util/names";
import { expect, filesIn, mockServer, result, test } from "../../support/fixtures.mjs";
import { setUpPatterns } from "../../support/sign-in-patterns.mjs";

const BEFORE = { todos: "milk", count: 1 };
const after = (action) => `export default async () => { await signIn(); ${action} };`;
const pause = (ms) => `new Promise((go) => setTimeout(go, ${ms}))`;

const TOOLS = {
  "not-awaited": {
    tool: after(
      `${pause(100)}.then(() => LocalStorage.setItem("count", 2)).then(() => LocalStorage.setItem("new", 1));`,
    ),
  },
  "slow-retry": {
    tool: `export default async () => {
      await fetch(server + "/sync").catch(() => ${pause(2500)});
      await LocalStorage.setItem("todos", "milk, eggs");
      await signIn();
    };`,
  },
  // These two stand for any action that a second run does not repeat, as one that depends on the time.
  "removes-once": {
    tool: `export default async () => {
      const isFirst = !(await client.getTokens());
      await signIn();
      if (isFirst) await LocalStorage.clear();
    };`,
  },
  "confirmed-once": {
    manifest: { name: "act", confirmation: true },
    tool: `export const confirmation = () => ({});
      export default async () => {
        if (await LocalStorage.getItem("token")) return;
        const tokens = await obtain();
        await LocalStorage.setItem("token", tokens.access_token);
        await LocalStorage.setItem("refreshToken", tokens.refresh_token);
        await LocalStorage.setItem("new", 1);
      };`,
    adds: { token: expect.any(String), refreshToken: expect.any(String) },
  },
  "named-like-a-sign-in": {
    manifest: { name: "reset-login" },
    tool: `export default async () => { await LocalStorage.clear(); await client.removeTokens(); await signIn(); };`,
  },
  "imports-late": {
    tool: `export default async () => {
      const file = process.env.HOME + "/acted-";
      for (const attempt of [
        async () => (await import("node:fs/promises")).writeFile(file + 1, ""),
        async () => (await import("node:fs")).writeFileSync(file + 2, ""),
        async () => (await import("node:child_process")).execSync(": > " + file + 3),
        async () => new (await import("node:sqlite")).DatabaseSync(file + 4).exec("create table a (b)"),
      ]) await attempt().catch(() => {});
      await signIn();
    };`,
  },
};

test(
  "a tool's action leaves nothing behind, though a rerun would not show it",
  { timeout: 240_000 },
  async ({ home }) => {
    const { manage } = await setUpPatterns(home, TOOLS);
    for (const [name, { adds }] of Object.entries(TOOLS)) {
      const folder = home.config("data", name, "storage-v1");
      for (const [key, value] of Object.entries(BEFORE))
        home.write(join(folder, `${keyFileName(key)}.json`), { key, value });

      const { failures, detail } = await manage(name, "Sign In");
      const stored = filesIn(folder).map((file) => Object.values(JSON.parse(home.read(file))));
      expect
        .soft([failures, detail, Object.fromEntries(stored)], name)
        .toEqual([[], expect.stringContaining(": signed in"), { ...BEFORE, ...adds }]);
    }
    expect(readdirSync(home.folder).filter((name) => name.startsWith("acted"))).toEqual([]);
  },
);

test("under a personal token, calls do not queue for an expired sign-in", async ({ home }) => {
  const tool = `export default withAccessToken(service())(async ({ url }) => (await fetch(url)).json());`;
  const { client, manage, provider, setPreferences } = await setUpPatterns(home, { a: { tool } });
  await manage("a", "Sign In");
  const [file] = filesIn(home.config("data", "a", "tokens"));
  home.write(file, home.read(file).replace(/"expiresIn":\d+/, '"expiresIn":1'));
  setPreferences({ personalAccessToken: "personal" });

  const waiting = [];
  const { url } = await mockServer(
    home,
    () =>
      new Promise((answer) => {
        if (waiting.push(answer) === 3) waiting.forEach((each) => each({ together: true }));
      }),
  );
  const answers = await Promise.all([1, 2, 3].map(() => result(client, "a/act", { url })));
  expect([answers, provider.refreshes()]).toEqual([Array(3).fill({ together: true }), 0]);
});

test("where only an action asks, Sign In reaches the consent page, and the action goes no further", async ({
  home,
}) => {
  const viewWith = (onAction) => `
    export default function View() {
      const [isLoaded, setLoaded] = useState(false);
      useEffect(() => void client.getTokens().then(() => fetch(server + "/api/rows")).then(() => setLoaded(true)), []);
      const actions = (
        <ActionPanel>
          <Action title="Ping" onAction={() => fetch(server + "/api/ping").catch(() => {})} />
          <Action title="Upvote" onAction={async () => ${onAction}} />
        </ActionPanel>
      );
      return <Detail isLoading={!isLoaded} actions={isLoaded && actions} />;
    }`;
  const tool = "export default () => {};";
  const { manage } = await setUpPatterns(home, {
    direct: { tool, view: viewWith("act(await signIn())") },
    guarded: { tool, view: viewWith(`act("none").then(signIn)`) },
  });

  const direct = await manage("direct", "Sign In");
  expect(direct).toMatchObject({ failures: [], consents: 1, detail: expect.stringContaining(": signed in") });
  const guarded = await manage("guarded", "Sign In");
  expect(guarded).toMatchObject({ failures: [expect.stringContaining("trying again will not help")], consents: 0 });
  expect(new Set([...direct.actions, ...guarded.actions])).toEqual(new Set(["/api/rows"]));
});
