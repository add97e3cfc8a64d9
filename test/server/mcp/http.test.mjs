import { readFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { describe } from "vitest";
import { freePort } from "../../../scripts/lib/home.mjs";
import { ROOT } from "../../../scripts/lib/ray.mjs";
import { DEFAULT_OPTIONS } from "../../../src/core/settings/server-options";
import { checkHosts } from "../../../src/server/mcp/http/guards";
import { ownHosts } from "../../../src/core/system/network";
import { call, expect, modeOf, refusal, result, test } from "../../support/fixtures.mjs";
import { initialize, PING, rawClient } from "../../support/raw-http.mjs";

async function serve(home, flags) {
  const { server, url } = await home.invent("a", { echo: (input) => input, two: () => 2 }).serveHttp(flags);
  return { server, url, ...rawClient(url, home.key) };
}

test("/health gives counts, without a key", async ({ home }) => {
  const { url, open } = await serve(home);
  await open();
  expect(new URL(url).hostname).toBe("127.0.0.1");
  expect(await (await fetch(new URL("/health", url))).json()).toEqual({
    status: "ok",
    sessions: 1,
    extensions: 1,
    tools: 2,
  });
});

test("every revision is served", async ({ home }) => {
  const { send } = await serve(home);
  for (const revision of ["2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25"]) {
    const { headers, body } = await send(initialize(revision));
    const list = await send(
      { ...PING, method: "tools/list" },
      { session: headers["mcp-session-id"], headers: { "mcp-protocol-version": revision } },
    );
    expect([body.result.protocolVersion, list.body.result.tools.length]).toEqual([revision, 1]);
  }
  expect((await send(initialize("2026-07-28"))).body.result.protocolVersion).toBe("2025-11-25");
});

test("the README's curl commands list the tools", async ({ home }) => {
  const { url } = await serve(home);
  const script = /```sh\n([^`]*curl[^`]*)```/.exec(readFileSync(join(ROOT, "README.md"), "utf8"))[1];
  const { stdout } = await execa("sh", ["-ec", script.replaceAll("127.0.0.1:7292", new URL(url).host)], {
    env: { HOME: home.folder, NO_PROXY: "*", no_proxy: "*" },
  });
  expect(stdout).toContain('"enum":["echo","two","_help"]');
});

test("the original's flags and variables work", async ({ home }) => {
  const [first, second] = [await freePort(), await freePort()];
  home.cli(["--http", "--host", "127.0.0.1", "--port", String(first)]);
  home.cli(["serve"], { env: { MCP_HTTP: "true", MCP_HOST: "127.0.0.1", MCP_PORT: String(second) } });
  for (const port of [first, second]) {
    await expect.poll(async () => (await fetch(`http://127.0.0.1:${port}/health`)).status).toBe(200);
  }
});

describe("the key", () => {
  test("is generated, private and required, under a scheme in any case", async ({ home }) => {
    const { send } = await serve(home);
    const status = async (authorization) => (await send(initialize(), { headers: { authorization } })).status;
    const given = [undefined, "Bearer", "Bearer wrong", home.key, `Bearer ${home.key}x`, `bEaReR ${home.key}`];
    expect(await Promise.all(given.map(status))).toEqual([401, 401, 401, 401, 401, 200]);
    expect(modeOf(home.config("api-key"))).toBe(0o600);
  });

  test("from MCP_API_KEY replaces the generated one", async ({ home }) => {
    home.write(home.config("api-key"), "generated");
    const { url } = await home.serveHttp([], { env: { MCP_API_KEY: "chosen" } });
    const status = async (key) => (await rawClient(url, key).send(initialize())).status;
    expect([await status("chosen"), await status("generated")]).toEqual([200, 401]);
  });

  test.for([
    ["--host", "0.0.0.0"],
    ["--allowed-host", "tunnel.example"],
  ])("cannot be turned off with %s", async (flags, { home }) => {
    for (const command of [["serve", "--http"], ["start"]]) {
      expect(await home.cli([...command, "--no-auth", ...flags])).toMatchObject({
        exitCode: 1,
        stderr: expect.stringContaining("loopback only"),
      });
    }
  });
});

describe("Host and Origin", () => {
  test("a tunnel gets 403 with the way to allow it, and then gets in", async ({ home }) => {
    const [closed, open] = [await serve(home), await serve(home, ["--allowed-host", "Tunnel.example"])];
    for (const headers of [{ host: "tunnel.example" }, { origin: "https://tunnel.example" }]) {
      const { status, body } = await closed.send(initialize(), { headers });
      expect([status, body.error.message]).toEqual([403, expect.stringContaining("--allowed-host tunnel.example")]);
      expect((await open.send(initialize(), { headers })).status).toBe(200);
    }
    for (const headers of [{ origin: "null" }, { host: "localhost.example" }, { host: "127.0.0.1.example" }]) {
      expect((await open.send(undefined, { method: "GET", path: "/health", headers })).status).toBe(403);
    }
  });

  test("the machine's own names work on a LAN address, and only there", () => {
    const check = (name, host) => () => checkHosts({ host: `${name}:7292` }, { ...DEFAULT_OPTIONS, host });
    const bonjour = `${hostname().split(".")[0]}.local`;
    for (const name of [bonjour, ...ownHosts()]) expect(check(name, "0.0.0.0")).not.toThrow();
    expect(check(bonjour, "127.0.0.1")).toThrow(/not allowed/);
    expect(check("other.local", "0.0.0.0")).toThrow(/not allowed/);
  });
});

test("each bad request has its own refusal, and the session goes on", async ({ home }) => {
  const { send, open } = await serve(home);
  const session = await open();
  const refusals = [
    await send(PING, { session: "unknown" }),
    await send(PING),
    await send("{", { session }),
    await send({ ...PING, params: { padding: "x".repeat(4 * 1024 * 1024) } }, { session }),
    await send(PING, { session, method: "PUT" }),
    await send(PING, { session, path: "/stop" }),
    await send(initialize(), { path: "?layout=flta" }),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([404, 400, 400, 413, 405, 404, 400]);
  expect([refusals[2].body.error.code, refusals[6].body.error.message]).toEqual([
    -32700,
    expect.stringContaining('"flat"?'),
  ]);
  expect((await send(PING, { session })).body.result).toEqual({});
});

test("input that nests too deeply is refused", async ({ home }) => {
  const { send, open } = await serve(home);
  const input = `{"a":${"[".repeat(50_000)}${"]".repeat(50_000)}}`;
  const params = `{"name":"a","arguments":{"tool_name":"echo","input":${input}}}`;
  const { body } = await send(`{"jsonrpc":"2.0","id":3,"method":"tools/call","params":${params}}`, {
    session: await open(),
  });
  expect(body.result.content[0].text).toMatch(/nested more than 64 levels/);
});

test("replies go to the client that asked", async ({ home }) => {
  const { url } = await serve(home);
  const ids = [0, 1, 2, 3, 4, 5];
  const clients = await Promise.all(ids.map(() => home.http(url)));
  expect(await Promise.all(ids.map((id) => result(clients[id], "a/echo", { id })))).toEqual(ids.map((id) => ({ id })));
  expect(await refusal(clients[0], "a/ehco")).toContain('Did you mean "echo"?');
});

test("SIGTERM lets a running call finish, and exits with 0", async ({ home }) => {
  const slow = () => api.showHUD("Started").then(() => new Promise((resolve) => setTimeout(resolve, 300, "finished")));
  const { server, url } = await serve(home.invent("b", { slow }));
  const onprogress = () => server.kill("SIGTERM");
  expect((await call(await home.http(url), "b/slow", {}, { onprogress })).text).toBe("finished");
  expect((await server).exitCode).toBe(0);
});
