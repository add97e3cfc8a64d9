import { readFunnel, turnFunnelOff, turnFunnelOn } from "../../../src/core/hosted/funnel";
import { resolvePaths } from "../../../src/core/settings/paths";
import { expect, processesWith, test } from "../../support/fixtures.mjs";
import { FUNNEL_HOST, installTailscale, serving } from "../../support/tailscale.mjs";

test("nothing else that Tailscale serves on port 443 is replaced, made public or turned off", async ({ home }) => {
  const [paths, tailscale] = [resolvePaths(home.folder), installTailscale(home)];
  for (const config of [
    serving(3000),
    serving(7292, { isPublic: false }),
    serving(3000, { isPublic: false, path: "/wiki" }),
    { Foreground: { session: serving(3000) } },
    { TCP: { 443: { TCPForward: "127.0.0.1:22" } } },
  ]) {
    tailscale.set({ config });
    await expect(turnFunnelOn(paths, 7292)).rejects.toThrow("serves something else");
    await turnFunnelOff(paths, 7292);
  }
  tailscale.set({ config: { Web: ["a later format"] } });
  await expect(turnFunnelOn(paths, 7292)).rejects.toThrow("cannot be read");
  expect(tailscale.get().changes).toEqual([]);

  const config = serving(7292);
  config.Web[`${FUNNEL_HOST}:443`].Handlers["/wiki"] = { Proxy: "http://127.0.0.1:3000" };
  tailscale.set({ config });
  await turnFunnelOff(paths, 7292);
  expect(tailscale.get().config).toEqual(serving(3000, { path: "/wiki" }));
});

test("a first use, a false success and a disconnected Tailscale are never taken for on", async ({ home }) => {
  const [paths, tailscale] = [resolvePaths(home.folder), installTailscale(home)];
  for (const firstUse of ["waits", "exits"]) {
    tailscale.set({ firstUse });
    await expect(turnFunnelOn(paths, 7292)).rejects.toMatchObject({
      url: "https://login.tailscale.com/f/funnel?node=n1",
    });
  }
  expect(processesWith(home.path("tailscale.json"))).toEqual([]);
  tailscale.set({ firstUse: "silent" });
  await expect(turnFunnelOn(paths, 7292)).rejects.toThrow("did not turn Funnel on");
  tailscale.set({ backend: "NeedsLogin" });
  expect(await readFunnel(paths, 7292)).toEqual({
    kind: "unavailable",
    reason: expect.stringContaining("not connected"),
  });
});
