import { expect, refusal, result, test } from "../support/fixtures.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

const one = () => 1;

test("a client is added with a reviewed share, listed with its last use, narrowed and removed", async ({ home }) => {
  const raycast = await installRayBridge(home.invent("a", { "get-it": one, "list-all": one, drop: one }));
  await raycast.run("toggle-server");
  const run = (...steps) => raycast.run("clients", { steps });
  const shares = async () =>
    JSON.parse((await home.cli(["clients", "--json"])).stdout).clients.map(({ share }) => share);

  await run(
    { action: "Add Client" },
    { values: { name: "My *Phone*" }, action: "Choose Share" },
    { item: "read-only", action: "Choose" },
    { item: "a/list-all", action: "Exclude" },
    { item: "submit", action: "Make Key" },
    { action: "Copy Config > Plain JSON" },
  );
  const { url, headers } = JSON.parse(raycast.all("copy")[0].text).mcpServers.raycast;
  const client = await home.http(url, { headers });
  expect([await result(client, "a/get-it"), await shares()]).toEqual([1, [["a/get-it"]]]);
  expect(JSON.stringify(await run())).toMatch(/My \\\\\*Phone.*last used.*get\\\\-it/);
  expect(menuText((await raycast.menu()).items)).toMatch(/a\/get-it {2}ok, .*, by My \*Phone\*/);

  await run(
    { item: "My *Phone*", action: "Change Share" },
    { item: "a/get-it", action: "Exclude" },
    { item: "a/drop", action: "Share" },
    { item: "submit", action: "Save Share" },
  );
  expect(await refusal(client, "a/get-it")).toMatch(/Choose from: drop\./);
  await run({ item: "My *Phone*", action: "Remove Client" });
  expect(await shares()).toEqual([]);
});

test("a new client is asked about before changes, its level can be changed, and it can get everything except", async ({
  home,
}) => {
  const raycast = await installRayBridge(home.invent("a", { one, two: one }).invent("b", { one }));
  const run = (...steps) => raycast.run("clients", { steps });
  const client = async () => JSON.parse((await home.cli(["clients", "--json"])).stdout).clients[0];
  await run(
    { action: "Add Client" },
    { values: { name: "phone" }, action: "Choose Share" },
    { item: "a/two", action: "Exclude" },
    { item: "b/one", action: "Exclude Whole Extension" },
    { item: "submit", action: "Make Key" },
  );
  const share = { except: ["a/two", "b"] };
  expect(await client()).toMatchObject({ share, confirm: "changes" });
  const shown = await run({ item: "phone", action: "Ask for This Client > Always" });
  expect(JSON.stringify(shown)).toMatch(/asks before every call.*everything exposed except/);
  expect(await client()).toMatchObject({ share, confirm: "always" });
});
