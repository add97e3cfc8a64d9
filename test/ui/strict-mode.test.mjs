import { expect, test } from "../support/fixtures.mjs";
import { installRayBridge } from "../support/raycast-app.mjs";
import { installTailscale } from "../support/tailscale.mjs";

test("the stand-in runs effects twice, as Raycast does in a development extension", async ({ home }) => {
  const raycast = await installRayBridge(home);
  const command = `exports.default = () => {
    require("react").useEffect(() => void require("@raycast/api").open("effect"), []);
    return require("react").createElement(require("@raycast/api").Detail);
  };`;
  home.write(home.extension("raybridge", "clients.js"), command);
  await raycast.run("clients");
  expect(raycast.all("open")).toEqual(["effect", "effect"]);
});

test("the Import form is pushed once, so going back leads to the list", async ({ home }) => {
  const raycast = await installRayBridge(home.install("notes"));
  const open = (...steps) => raycast.run("manage-extensions", { context: { screen: "import" }, steps });
  expect([(await open()).view, (await open({ pop: true })).view]).toEqual(["form", "list"]);
});

test("a tick asks the server once", async ({ home }) => {
  const raycast = await installRayBridge(home);
  await raycast.run("toggle-server");
  expect((await raycast.tick()).connections).toBe(1);
});

test("opening Connect Claude or ChatGPT asks Tailscale nothing twice", async ({ home }) => {
  installTailscale(home);
  const raycast = await installRayBridge(home);
  await raycast.run("connect-hosted");
  const commands = raycast.all("spawn").map(String);
  expect([commands.length > 0, commands]).toEqual([true, [...new Set(commands)]]);
});
