import { once } from "node:events";
import { createServer } from "node:net";
import {
  LoggingMessageNotificationSchema,
  ToolListChangedNotificationSchema,
} from "@modelcontextprotocol/sdk/types.js";
import { describe, vi } from "vitest";
import { BIN } from "../../../scripts/lib/home.mjs";
import { Relay } from "../../../src/server/mcp/relay";
import { resolvePaths } from "../../../src/core/settings/paths";
import { call, collect, expect, refusal, result, test, toolNames } from "../../support/fixtures.mjs";
import { initialize } from "../../support/raw-http.mjs";

const connect = (home, options) => home.stdio({ args: [BIN, "connect"], ...options });

test.for(["serve", "connect"])("%s ends with its client, even during a call", async (command, { home }) => {
  await home.invent("a", { hang: () => new Promise(() => setInterval(() => {}, 100)) }).start();
  const hang = { jsonrpc: "2.0", id: 2, method: "tools/call", params: { name: "a", arguments: { tool_name: "hang" } } };
  const input = [JSON.stringify(initialize()), "{", JSON.stringify(hang), ""].join("\n");
  const { exitCode, stdout } = await home.cli([command], { input, lines: true });
  expect([exitCode, stdout.map((line) => JSON.parse(line).error?.code)]).toEqual([0, expect.arrayContaining([-32700])]);
});

describe("the relay", () => {
  test("passes questions and notifications through, and outlives restarts", async ({ home }) => {
    const ask = () => api.showHUD("Asking").then(() => api.confirmAlert({ title: "Sure?" }));
    await home.invent("a", { ask }).start();
    const client = await connect(home, { elicit: () => "accept" });
    const [changes, logged] = [ToolListChangedNotificationSchema, LoggingMessageNotificationSchema].map((schema) =>
      collect(client, schema),
    );
    expect([await result(client, "a/ask"), logged[0].data]).toEqual([true, "Asking"]);
    home.invent("b", { one: () => 1 });
    await expect.poll(() => changes.length).toBeGreaterThan(0);

    await home.cli(["restart"]);
    expect([await result(client, "a/ask"), await toolNames(client)]).toEqual([true, ["a", "b"]]);
  });

  test("says that the server is stopped, and announces the tools once it runs", async ({ home }) => {
    const client = await connect(home.invent("a", { one: () => 1 }));
    const changes = collect(client, ToolListChangedNotificationSchema);
    expect(await refusal(client, "a/one")).toMatch(/is stopped.*raybridge start/);
    await expect(client.listTools()).rejects.toThrow(/is stopped/);
    await home.start();
    await expect.poll(() => changes.length).toBe(1);
    expect(await result(client, "a/one")).toBe(1);
  });

  test("fails a call that a crash cut off, and does not repeat it", async ({ home }) => {
    const hang = () => api.showHUD("Started").then(() => new Promise((resolve) => setTimeout(resolve, 60_000)));
    await home.invent("a", { hang }).start();
    const { pid } = await home.status();
    const onprogress = () => process.kill(pid, "SIGKILL");
    expect(await call(await connect(home), "a/hang", {}, { onprogress })).toMatchObject({
      text: expect.stringMatching(/went away.*before repeating/),
      isError: true,
    });
  });

  test("backs off from a server that keeps hanging up", async ({ home, onTestFinished }) => {
    const paths = resolvePaths(home.folder);
    home.write(home.config("state", "empty"), "");
    const server = createServer((socket) => socket.destroy());
    await once(server.listen(paths.socket), "listening");
    home.onRemove(() => server.close());
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
    onTestFinished(() => vi.useRealTimers());

    const client = { start() {}, send() {} };
    await new Relay(client, paths, undefined, () => {}).start();
    client.onmessage(initialize());
    await new Promise((resolve) => (client.send = resolve));
    const waits = [];
    while (waits.length < 8) {
      while (vi.getTimerCount() === 0) await new Promise(setImmediate);
      const before = Date.now();
      vi.advanceTimersToNextTimer();
      waits.push(Date.now() - before);
    }
    expect(waits).toEqual([250, 500, 1000, 2000, 4000, 8000, 10_000, 10_000]);
  });
});
