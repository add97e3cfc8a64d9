import { once } from "node:events";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { BIN, unpack } from "../../scripts/lib/home.mjs";
import { recordStore } from "../../src/core/credentials/record";
import { resolvePaths } from "../../src/core/settings/paths";
import { expect, refusal, result, test } from "../support/fixtures.mjs";
import { rawClient } from "../support/raw-http.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

/** What 2.0.0 wrote into a home folder, by path, with its secrets, ports and paths made plain. Never regenerate it. */
const STORED = JSON.parse(readFileSync(join(import.meta.dirname, "stored-by-2.0.0.json"), "utf8"));
const USERS_OWN = /tools\.json|preferences\.json|api-key|\/(storage-v1|tokens)\/|keeper\/cache-v1|own\.txt/;

const get = async () => ({
  items: await api.LocalStorage.allItems(),
  flag: await api.LocalStorage.getItem("Flag"),
  cache: [new api.Cache().get("plain"), new api.Cache({ namespace: "Named" }).get("plain")],
  file: require("fs").readFileSync(`${api.environment.supportPath}/own.txt`, "utf8"),
  preferences: api.getPreferenceValues(),
});

const tokens = async () => {
  const client = new api.OAuth.PKCEClient({ redirectMethod: "web", providerName: "Tracker", providerId: "tracker" });
  const { accessToken, refreshToken, scope } = await client.getTokens();
  return [accessToken === "stored-access-token", refreshToken === "stored-refresh-token", scope];
};

test("all that the first release stored opens whole, and its sessions go on", async ({ home }) => {
  for (const [path, content] of Object.entries(STORED)) home.write(home.path(path), content);
  home.install("notes", "faults").invent("tracker", { tokens });
  home.invent("keeper", { get, put: () => 1, fail: () => 1, hidden: () => 1 });
  const recordOf = (extension) => recordStore(resolvePaths(home.folder), extension).read();
  expect([recordOf("keeper"), recordOf("tracker")]).toMatchObject([
    { lastError: { tool: "fail", message: "Out of ink" } },
    { providers: [{ id: "tracker", outcome: "served" }] },
  ]);
  const raycast = await installRayBridge(home);

  // The stored wish alone starts the server.
  const { firstPaint } = await raycast.tick();
  expect(menuText(firstPaint)).toMatch(/Running at[^]*keeper\/hidden/);

  const { url } = await home.status();
  const session = basename(Object.keys(STORED).find((path) => STORED[path].includes('"layout":"flat"')));
  const request = { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "keeper__get" } };
  const { body } = await rawClient(url, STORED[".config/raybridge/api-key"].trim()).send(request, { session });
  expect(JSON.parse(unpack(body.result).text)).toEqual({
    items: { text: "Grüße ☕", [`a/b: ${"long ".repeat(60)}`]: 1.5, Flag: false },
    flag: false,
    cache: ["one", "two"],
    file: "mine",
    preferences: { extra: 5 },
  });

  // The launcher pointed to a folder that is gone.
  const relay = await home.stdio({ command: home.config("bin", "raybridge"), args: ["connect"] });
  expect(await result(relay, "tracker/tokens")).toEqual([true, true, "read write"]);
  expect(await result(relay, "notes/cmd_browse")).toMatchObject({ view: "list" });
  for (const name of ["keeper/hidden", "faults/behave", "notes/cmd_compose"])
    expect(await refusal(relay, name)).toContain("turned off");

  for (const path of Object.keys(STORED).filter((path) => USERS_OWN.test(path)))
    expect(home.read(home.path(path)), path).toBe(STORED[path]);
});

test("a server of the first release that outlives the update runs nothing with the new worker", async ({ home }) => {
  const asThatServer = { env: home.env, execArgv: [], stdout: true, stderr: true };
  const worker = new Worker(join(dirname(BIN), "worker.mjs"), asThatServer);
  home.onRemove(() => worker.terminate());
  // That server takes `isSignIn` to seal the run, and this worker does not.
  worker.postMessage({ type: "job", job: { isSignIn: true } });
  const [error] = await once(worker, "error");
  expect(error.message).toMatch(/was updated[^]*nothing ran[^]*raybridge restart/);
});
