import { existsSync } from "node:fs";
import { describe } from "vitest";
import { call, expect, filesIn, modeOf, refusal, result, test } from "../../support/fixtures.mjs";
import { startProvider } from "../../support/oauth-provider.mjs";
import { installRayBridge } from "../../support/raycast-app.mjs";

async function setUp(home, name) {
  const provider = await startProvider(home);
  home.install(name).setPreferences({ [name]: { server: provider.url } });
  const raycast = await installRayBridge(home);
  await raycast.run("toggle-server");
  const tokenFiles = () => filesIn(home.config("data", name, "tokens"));
  return {
    provider,
    raycast,
    tokenFiles,
    client: await home.http((await home.status()).url),
    /** Runs an action of Manage Extensions, and gives what the extension's detail then says. */
    async manage(action, options) {
      const { sections } = await raycast.run("manage-extensions", { steps: [{ item: name, action }], ...options });
      return sections[0].items.find(({ id }) => id === name).detail.markdown;
    },
    expire() {
      for (const file of tokenFiles()) home.write(file, home.read(file).replace(/"expiresIn":\d+/, '"expiresIn":1'));
    },
  };
}

describe.for([
  {
    name: "tracker",
    tool: "who-am-i",
    title: "Tracker",
    provider: "Tracker",
    scopes: "read write",
    loads: ["/api/me"],
  },
  { name: "agenda", tool: "send-mail", title: "Agenda", provider: "Mail", scopes: "mail", loads: [] },
])("$name", ({ name, tool, title, provider: providerName, scopes, loads }) => {
  test("from needing a sign-in to signing out", async ({ home }) => {
    const { provider, raycast, client, manage, expire, tokenFiles } = await setUp(home, name);
    const use = `${name}/${tool}`;
    expect(await manage()).toContain("Needs a Sign-In");
    const errors = [await refusal(client, use)];
    expect(errors[0]).toMatch(`sign in to ${providerName}`);
    expect([provider.requests, raycast.all("alert")]).toEqual([[], []]);

    expect(await manage("Sign In")).toMatch(/Ready[^]*signed in through RayBridge/);
    expect(raycast.all("alert")).toEqual([
      expect.stringMatching(`Sign ${title} In to ${providerName}[^]*127.0.0.1[^]*Scopes: ${scopes}\n`),
    ]);
    expect([provider.actions().map(({ path }) => path), tokenFiles().map(modeOf)]).toEqual([loads, [0o600]]);
    expect(await result(client, use)).toMatchObject({ user: "ada" });

    const clients = [client, await home.stdio()];
    expire();
    const results = await Promise.all(Array.from({ length: 10 }, (_, index) => result(clients[index % 2], use)));
    expect([results.map(({ user }) => user), provider.refreshes()]).toEqual([Array(10).fill("ada"), 1]);

    provider.revokeAll();
    expire();
    const revoked = await call(client, use);
    errors.push(revoked.text, ...revoked.notes);
    expect([revoked.isError, provider.refreshes()]).toEqual([true, 2]);
    expect([revoked.text, ...revoked.notes].join()).toContain("sign in again");
    expect(await manage()).toContain("Needs a Sign-In");

    await manage("Sign In");
    expect(await result(client, use)).toMatchObject({ user: "ada" });
    expect(await manage(`Sign Out of ${providerName}`)).toContain("Needs a Sign-In");
    expect(await refusal(client, use)).toMatch(`sign in to ${providerName}`);

    const everything = [
      ...errors,
      clients[1].log(),
      JSON.stringify(raycast.events),
      ...filesIn(home.config()).map(home.read),
    ].join();
    expect(provider.issued.filter((token) => everything.includes(token))).toEqual([]);
  });
});

test("cancelling, closing Raycast and a provider's error leave the earlier tokens", async ({ home }) => {
  const { provider, raycast, client, manage, tokenFiles } = await setUp(home, "tracker");
  await manage("Sign In");
  const before = tokenFiles().map(home.read);
  provider.requests.length = 0;

  await manage("Sign In to Tracker", { alerts: false });
  await raycast.run("manage-extensions", {
    steps: [{ item: "tracker", action: "Sign In to Tracker" }],
    browser: "quit-raycast",
  });
  provider.consents = false;
  await manage("Sign In to Tracker");
  expect(raycast.all("failure")).toEqual([
    expect.stringContaining("You cancelled"),
    expect.stringContaining("access_denied"),
  ]);
  expect([tokenFiles().map(home.read), provider.actions()]).toEqual([before, []]);
  expect(await result(client, "tracker/who-am-i")).toMatchObject({ user: "ada" });
});

test("several providers are signed in to one after the other, and no action runs", async ({ home }) => {
  const { provider, raycast, client, manage } = await setUp(home, "agenda");
  for (let round = 0; round < 3; round++) await manage("Sign In");
  expect(raycast.all("failure")).toEqual([expect.stringContaining("did not ask for a sign-in")]);
  expect(provider.actions()).toEqual([]);
  expect([
    (await result(client, "agenda/send-mail")).client,
    (await result(client, "agenda/list-events")).client,
  ]).toEqual(["mail", "calendar"]);
});

test("code that asks for no authorization changes nothing", async ({ home }) => {
  const { provider, raycast } = await setUp(home, "tracker");
  const act = async () => {
    const file = `${process.env.HOME}/acted`;
    const attempts = [
      () => require("fs").writeFileSync(file, ""),
      () => require("fs/promises").open(file, "w"),
      () => require("child_process").execFileSync("touch", [file]),
      () => require("fs").mkdirSync(file),
      () => new (require("worker_threads").Worker)(`require("fs").writeFileSync("${file}", "")`, { eval: true }),
      () =>
        new Promise((resolve) => require("http").get(api.getPreferenceValues().server, resolve).on("error", resolve)),
      () => api.LocalStorage.setItem("acted", true),
      () => fetch(api.getPreferenceValues().server),
    ];
    await Promise.allSettled(attempts.map(async (attempt) => attempt()));
  };
  home
    .invent("eager", { act: `${act} // new PKCEClient().authorizationRequest()\n` })
    .setPreferences({ eager: { server: provider.url } });
  await expect.poll(async () => (await home.status()).extensions).toBe(2);
  await raycast.run("manage-extensions", { steps: [{ item: "eager", action: "Sign In" }] });
  expect(raycast.all("failure")).toEqual([expect.stringContaining("did not ask for a sign-in")]);
  expect([existsSync(home.path("acted")), filesIn(home.config("data", "eager")), provider.requests]).toEqual([
    false,
    [],
    [],
  ]);
});

test("a view behind withAccessToken renders once signed in", async ({ home }) => {
  const { client, manage } = await setUp(home, "tracker");
  await home.cli(["enable", "tracker/my-issues"]);
  expect(await refusal(client, "tracker/cmd_my-issues")).toMatch(/sign in to Tracker/);
  await manage("Sign In");
  expect((await result(client, "tracker/cmd_my-issues")).sections).toEqual([{ items: [{ title: "Issues of ada" }] }]);
});

test("an extension that keeps asking for expired tokens is stopped", async ({ home }) => {
  const circle = async () => {
    const client = new api.OAuth.PKCEClient({ providerName: "P" });
    await client.setTokens({ accessToken: "old-access", refreshToken: "old-refresh", expiresIn: 1 });
    while (await client.getTokens());
    await client.authorize({ url: "http://127.0.0.1/" });
  };
  expect(await refusal(await home.invent("a", { circle }).stdio(), "a/circle")).toMatch(/sign in again/);
});
