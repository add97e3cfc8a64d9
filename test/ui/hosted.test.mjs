import { freePort } from "../../scripts/lib/home.mjs";
import { HostedClient, PUBLIC_URL } from "../../scripts/lib/pairing.mjs";
import { expect, mockServer, test, toolNames } from "../support/fixtures.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";
import { FUNNEL_HOST, installTailscale, serving } from "../support/tailscale.mjs";

const START = { item: "funnel", action: "Start Funnel" };
const STOP = { item: "funnel", action: "Stop Funnel" };
const enter = (url) => [
  { item: "url", action: "Enter URL" },
  { values: { url }, action: "Save URL" },
];

async function open(home) {
  const raycast = await installRayBridge(home);
  return {
    raycast,
    run: (steps, options) => raycast.run("connect-hosted", { steps, ...options }),
    menu: async () => menuText((await raycast.menu()).items),
    /** The issuer that the server names to a caller of `host`. */
    async issuerAt(host) {
      const client = new HostedClient(`http://127.0.0.1:${raycast.preferences.port}`);
      return (await client.send("/.well-known/oauth-authorization-server", { headers: { host } })).body.issuer;
    },
  };
}

test("Funnel goes on after a plain warning, follows a new port, shows in the menu, and goes off", async ({ home }) => {
  const tailscale = installTailscale(home);
  const { raycast, run, menu, issuerAt } = await open(home);
  await run([START], { alerts: false });
  expect([raycast.all("alert"), tailscale.get().changes]).toEqual([
    [expect.stringContaining("puts the server on the internet")],
    [],
  ]);

  await run([START]);
  expect([tailscale.get().config, await issuerAt(FUNNEL_HOST)]).toEqual([
    serving(raycast.preferences.port),
    `https://${FUNNEL_HOST}`,
  ]);
  expect(await menu()).toContain(`Public on the Internet  ${FUNNEL_HOST}`);

  raycast.preferences.port = String(await freePort());
  expect(await menu()).toContain("Funnel Is Still On");
  await run([START]);
  expect(tailscale.get().config).toEqual(serving(raycast.preferences.port));

  await run([STOP]);
  expect([tailscale.get().config, await issuerAt(FUNNEL_HOST)]).toEqual([{}, undefined]);
  expect(await menu()).not.toMatch(/Public|Funnel/);
});

test("Funnel stays off where the port is another program's, or until Tailscale has the owner's approval", async ({
  home,
}) => {
  const tailscale = installTailscale(home);
  const { raycast, run, issuerAt } = await open(home);
  raycast.preferences.port = String((await mockServer(home, () => "")).port);
  await run([START]);
  expect([JSON.stringify(raycast.events), tailscale.get().changes]).toEqual([
    expect.stringContaining("in use by another program"),
    [],
  ]);

  raycast.preferences.port = String(await freePort());
  tailscale.set({ firstUse: "waits" });
  await run([START]);
  expect([raycast.all("open"), await issuerAt(FUNNEL_HOST)]).toEqual([
    ["https://login.tailscale.com/f/funnel?node=n1"],
    undefined,
  ]);
});

test("with the URL of their own tunnel, the user picks a share and gets a code that works", async ({ home }) => {
  installTailscale(home, { backend: "Stopped" });
  const { raycast, run, issuerAt } = await open(home.invent("a", { one: () => 1 }).invent("b", { two: () => 2 }));
  expect(JSON.stringify(await run(enter("http://bridge.example.test")))).toContain("must use HTTPS");

  const choose = [
    { item: "pair", action: "Choose Share" },
    { item: "b/two", action: "Exclude" },
    { item: "submit", action: "Make Code" },
  ];
  const { markdown } = await run([...enter("bridge.example.test"), ...choose]);
  expect(markdown).toMatch(/https:\/\/bridge\.example\.test\/mcp[^]*1\. In Claude[^]*10 minutes/);
  const claude = new HostedClient((await home.status()).url);
  await claude.exchange((await claude.consent(/^# (\S+)/.exec(markdown)[1])).answer.code);
  expect(await toolNames(await home.http(claude.url, { headers: claude.headers }))).toEqual(["a", "read_result"]);
  expect(JSON.parse((await home.cli(["clients", "--json"])).stdout).clients).toMatchObject([{ confirm: "changes" }]);

  const local = `http://127.0.0.1:${raycast.preferences.port}`;
  raycast.preferences.publicUrl = local;
  expect((await run([{ item: "check", action: "Check" }])).markdown).toContain("**Passed:**");
  expect(JSON.stringify(await run(enter(PUBLIC_URL)))).toContain("Clear it first");

  raycast.preferences.publicUrl = "";
  await run(enter(""));
  expect(await issuerAt("bridge.example.test")).toBeUndefined();
});
