import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { vi } from "vitest";
import { BIN, formAnswer, unpack } from "../../../scripts/lib/home.mjs";
import { addClient, narrowClient, removeClient } from "../../../src/core/clients/registry";
import { resolvePaths } from "../../../src/core/settings/paths";
import { askUser } from "../../../src/server/approval/ask";
import { ResumableCall } from "../../../src/server/mcp/stateless/resumable-call";
import { expect, test, toolNames } from "../../support/fixtures.mjs";
import { rawClient } from "../../support/raw-http.mjs";

const REVISION = "2026-07-28";
const YES = { action: "accept", content: { confirm: true } };

async function connect(home, url, { key = home.key, elicit, mode = { pin: REVISION }, transport } = {}) {
  const options = { versionNegotiation: { mode }, capabilities: elicit ? { elicitation: { form: {} } } : {} };
  const client = new Client({ name: "modern", version: "1" }, options);
  if (elicit)
    client.setRequestHandler("elicitation/create", ({ params }) => formAnswer(params, elicit(params.message)));
  home.onRemove(() => client.close());
  const requestInit = { headers: { Authorization: `Bearer ${key}` } };
  await client.connect(transport ?? new StreamableHTTPClientTransport(new URL(url), { requestInit }));
  return client;
}

const use = async (client, name, tool, input, options) =>
  unpack(await client.callTool({ name, arguments: { tool_name: tool, input } }, options));

/** Calls a tool of the extension "a" by hand, as a client that can ask. */
function rawCall(url, key, tool, more, headers) {
  const _meta = {
    "io.modelcontextprotocol/protocolVersion": REVISION,
    "io.modelcontextprotocol/clientCapabilities": { elicitation: {} },
  };
  const params = { name: "a", arguments: { tool_name: tool }, _meta, ...more };
  const all = { "mcp-protocol-version": REVISION, "mcp-method": "tools/call", "mcp-name": "a", ...headers };
  return rawClient(url, key).send({ jsonrpc: "2.0", id: 1, method: "tools/call", params }, { headers: all });
}

/** Notes each thing that it does in a file, and asks twice on the way. */
const twice = async () => {
  const note = (word) => require("node:fs").appendFileSync(`${process.env.HOME}/done`, `${word} `);
  note("start");
  for (const title of ["first", "second"]) note(`${title}:${await api.confirmAlert({ title })}`);
  return "Finished";
};

test("both eras are served on one URL, with the same guards, shares, layouts and input rules", async ({ home }) => {
  const input = { type: "object", properties: { count: { type: "number" } } };
  const echo = { input, run: (given) => api.showHUD("Half \ud83d").then(() => given) };
  const { url } = await home
    .invent("a", { echo })
    .invent("b", { one: () => 1 })
    .serveHttp();
  const { key } = addClient(resolvePaths(home.folder), { name: "narrow", kind: "key", share: ["a"] });
  const [modern, older, narrow] = await Promise.all([
    connect(home, url, { mode: "auto" }),
    home.http(url),
    connect(home, `${url}?layout=flat`, { key }),
  ]);
  expect([modern.getNegotiatedProtocolVersion(), modern.getInstructions()]).toEqual([
    REVISION,
    older.getInstructions(),
  ]);
  expect((await modern.listTools()).tools).toEqual((await older.listTools()).tools);

  const onprogress = vi.fn();
  expect((await use(modern, "a", "echo", '{"count":"5"}', { onprogress })).text).toBe('{"count":5}');
  expect(onprogress).toHaveBeenCalledWith(expect.objectContaining({ message: "Half \ufffd" }));
  expect([await toolNames(narrow), narrow.getInstructions()]).toEqual([["a__echo"], expect.stringMatching(/: a\.$/)]);
  expect(unpack(await narrow.callTool({ name: "b__one" })).text).toMatch(/^Unknown tool/);

  const answers = await Promise.all([
    rawCall(url, "wrong", "echo"),
    rawCall(url, key, "echo", {}, { origin: "https://example.com" }),
    rawCall(url, key, "echo", {}, { "mcp-name": "b" }),
    rawCall(url, key, "echo", { _meta: undefined }),
    rawCall(url, key, "echo", {}, { accept: "application/json" }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([401, 403, 400, 400, 200]);
  expect(answers[4].headers["content-type"]).toBe("application/json");
});

test("an argument that the SDK would drop is refused", async ({ home }) => {
  const { url } = await home.invent("a", { one: () => 1 }).serveHttp();
  const { body } = await rawCall(url, home.key, "one", { arguments: { tool_name: "one", ["__proto__"]: 1 } });
  expect(body).toMatchObject({ id: 1, error: { code: -32602, message: expect.stringContaining('"__proto__"') } });
});

test("a call waits for each confirmation, and nothing in it runs twice", async ({ home }) => {
  const { url } = await home.invent("a", { twice }).serveHttp();
  const answers = ["accept", "decline", "cancel", { action: "accept", content: {} }];
  const client = await connect(home, url, { elicit: () => answers.shift() });
  expect(await use(client, "a", "twice")).toMatchObject({ text: "Finished", isError: false });
  expect(home.read(home.path("done"))).toBe("start first:true second:false ");

  // Without an answer from the client, or a way to ask it, the dialog is next.
  home.mac.set("dialog", { button: "Allow" });
  for (const one of [client, await connect(home, url)]) await use(one, "a", "twice");
  expect(home.read(home.path("done"))).toMatch(/false (start first:true second:true ){2}$/);
  expect(home.mac.calls("osascript")).toHaveLength(4);
});

test("an answer counts once, for that client and that question", async ({ home }) => {
  const url = await home.invent("a", { twice, other: twice }).start();
  const { key: otherKey } = addClient(resolvePaths(home.folder), { name: "other", kind: "key", share: "all" });
  const send = async (requestState, { key = home.key, tool = "twice", answer = YES } = {}) =>
    (await rawCall(url, key, tool, { requestState, inputResponses: answer && { confirmation: answer } })).body.result;
  const stale = { isError: true, content: [{ text: expect.stringContaining("no open question") }] };

  const asked = await send(undefined);
  expect(asked).toMatchObject({
    resultType: "input_required",
    inputRequests: { confirmation: { params: { message: "a: first", requestedSchema: { required: ["confirm"] } } } },
  });
  const { requestState } = asked;
  expect(await send(requestState, { key: otherKey })).toMatchObject(stale);
  expect(await send(requestState, { tool: "other" })).toMatchObject(stale);
  expect(await send(`${requestState}x`)).toMatchObject(stale);

  const again = await send(requestState, { answer: null });
  expect(again.inputRequests).toEqual(asked.inputRequests);
  const second = await send(again.requestState);
  expect(second.inputRequests.confirmation.params.message).toBe("a: second");
  expect(await send(again.requestState)).toMatchObject(stale);

  await home.cli(["restart"]);
  expect(await send(second.requestState)).toMatchObject(stale);
  expect(home.read(home.path("done"))).toBe("start first:true ");
});

test("an answer that comes too late learns that the call did not go ahead", async ({ onTestFinished }) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const call = new ResumableCall(({ ask, signal }) => askUser([ask], "Sure?", signal));
  const request = { signal: new AbortController().signal, canAsk: true };
  const question = await call.follow(request);
  await vi.advanceTimersByTimeAsync(50_000);
  question.answer("once");
  expect((await call.follow(request)).why).toMatch(/none came in 50 seconds/);
});

test("closing a request cancels its call", async ({ home }) => {
  const hang = () => api.showHUD("Started").then(() => new Promise((resolve) => setTimeout(resolve, 60_000)));
  const url = await home.invent("a", { hang }).start();
  const stop = new AbortController();
  const options = { signal: stop.signal, onprogress: () => stop.abort() };
  await expect(use(await connect(home, url), "a", "hang", {}, options)).rejects.toThrow();
  await expect.poll(async () => (await home.status()).recentCalls[0]?.outcome).toBe("cancelled");
});

test("a listener hears of changes to its own share, until it is removed or the server stops", async ({ home }) => {
  const paths = resolvePaths(home.folder);
  const { url, server } = await home
    .invent("a", { one: () => 1 })
    .invent("b", { one: () => 1 })
    .serveHttp();
  const { key } = addClient(paths, { name: "narrow", kind: "key", share: ["a"] });
  const [whole, narrow] = await Promise.all(
    [home.key, key].map(async (one) => {
      const [client, heard] = [await connect(home, url, { key: one }), vi.fn()];
      client.setNotificationHandler("notifications/tools/list_changed", heard);
      return { heard, ...(await client.listen({ toolsListChanged: true })) };
    }),
  );
  home.setTools({ extensions: { b: { enabled: false } } });
  await expect.poll(() => whole.heard.mock.calls.length).toBe(1);
  expect(narrow.heard).not.toHaveBeenCalled();
  narrowClient(paths, "narrow", []);
  await expect.poll(() => narrow.heard.mock.calls.length).toBe(1);

  removeClient(paths, "narrow");
  expect(await narrow.closed).toBe("remote");
  server.kill("SIGTERM");
  expect([await whole.closed, (await server).exitCode]).toEqual(["graceful", 0]);
});

test("on stdio, a client that probes for the new revision falls back", async ({ home }) => {
  await home.invent("a", { one: () => 1 }).start();
  for (const command of ["serve", "connect"]) {
    const transport = new StdioClientTransport({
      command: process.execPath,
      args: [BIN, command],
      env: home.env,
      stderr: "ignore",
    });
    const client = await connect(home, undefined, { mode: "auto", transport });
    expect([client.getNegotiatedProtocolVersion(), (await use(client, "a", "one")).text]).toEqual(["2025-11-25", "1"]);
  }
});

test("a call with more questions than the SDK has rounds still ends in a result", async ({ home }) => {
  const many = async () => {
    let confirmed = 0;
    while (confirmed < 12 && (await api.confirmAlert({ title: `Delete ${confirmed}?` }))) confirmed++;
    return confirmed;
  };
  const { url } = await home.invent("a", { many }).serveHttp();
  const elicit = vi.fn(() => "accept");
  const client = await connect(home, url, { elicit });
  expect((await use(client, "a", "many")).text).toMatch(/^This needs the user's confirmation/);
  home.mac.set("dialog", { button: "Allow" });
  expect([(await use(client, "a", "many")).text, elicit.mock.calls.length]).toEqual(["12", 20]);

  elicit.mockReturnValue({ action: "accept", content: { confirm: true, remember: "session" } });
  expect([(await use(client, "a", "many")).text, elicit.mock.calls.length]).toEqual(["12", 21]);
});
