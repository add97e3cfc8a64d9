import { vi } from "vitest";
import { BIN, unpack } from "../../../scripts/lib/home.mjs";
import { Reporter } from "../../../src/server/mcp/reporter";
import { expect, test } from "../../support/fixtures.mjs";
import { initialize, rawClient } from "../../support/raw-http.mjs";

const input = { type: "object", properties: { count: { type: "number" }, dry: { type: "boolean" }, "odd key[]": {} } };
const echo = { run: (given) => given, input };
const request = (id, method, params) => ({ jsonrpc: "2.0", id, method, params });

/** Each flawed or sloppy request, and the code of its error. */
const REQUESTS = [
  [request(2, "tools/list", null), undefined],
  [request(3, "tools/call", { name: "a", arguments: '{"tool_name":"echo"}', _meta: null }), undefined],
  [request(4, "tools/call", null), -32602],
  [request(5, "tools/call", { name: "a", arguments: [] }), -32602],
  [request(6, "tools/list", []), -32602],
  [request("7", "tools/call", { name: "a", _meta: { progressToken: {} } }), -32602],
  [request(8.5, "ping"), -32600],
  [{ id: 9, method: "ping" }, -32600],
  [{ jsonrpc: "2.0", id: 10 }, -32600],
  [request(11, "initialize", {}), -32602],
  [request(12, "no/such"), -32601],
  [request(16, "tools/call", { name: "a", arguments: { tool_name: "echo", ["__proto__"]: 1 } }), -32602],
];

test("every request with an id is answered, on stdio, through the relay and over HTTP", async ({ home }) => {
  const url = await home.invent("a", { echo }).start();
  const expected = REQUESTS.map(([{ id }, code]) => [id, code]);
  const deep = `{"jsonrpc":"2.0","id":13,"method":"tools/call","params":{"name":"a","arguments":{"tool_name":"echo","input":${"[".repeat(50_000)}${"]".repeat(50_000)}}}}`;
  const large = request(14, "ping", { text: "x".repeat(11 * 2 ** 20) });
  const lines = [initialize(), ...REQUESTS.map(([one]) => one), large, [request(15, "ping", { text: "\u2028" })]];
  for (const command of ["serve", "connect"]) {
    const child = home.cli([command], { stdin: "pipe" });
    child.stdin.write([...lines.map((line) => JSON.stringify(line)), deep, ""].join("\n"));
    const codes = new Map();
    for await (const line of child) {
      const { id, error } = JSON.parse(line);
      if (codes.set(id, error?.code).size === lines.length + 1) child.stdin.end();
    }
    expect(codes).toEqual(new Map([[1, undefined], ...expected, [13, undefined], [14, -32600], [15, undefined]]));
  }

  const { send, open } = rawClient(url, home.key);
  const session = await open();
  const answers = await Promise.all(REQUESTS.map(([one]) => send(one, { session })));
  expect(answers.map(({ body }) => [body.id, body.error?.code])).toEqual(expected);
});

test("a client that accepts only JSON is answered in JSON, and its user is asked on the Mac", async ({ home }) => {
  const ask = () => api.showHUD("Asking").then(() => api.confirmAlert({ title: "Sure?" }));
  const { url } = await home.invent("a", { ask }).serveHttp();
  home.mac.set("dialog", { button: "Allow" });
  const { send } = rawClient(url, home.key);
  const headers = { accept: "application/json" };
  const hello = initialize();
  hello.params.capabilities.elicitation = {};
  const opened = await send(hello, { headers });
  const options = { headers, session: opened.headers["mcp-session-id"] };
  const called = await send(request(2, "tools/call", { name: "a", arguments: { tool_name: "ask" } }), options);
  const batch = await send([request(3, "ping"), request(4, "ping")], options);
  expect([opened, called, batch].map((one) => one.headers["content-type"])).toEqual(Array(3).fill("application/json"));
  expect([called.body.result.content[0].text, batch.body.map(({ id }) => id)]).toEqual(["true", [3, 4]]);
});

test("input follows the same rules in every layout and in the terminal", async ({ home }) => {
  const { url } = await home.invent("a", { echo }).serveHttp();
  const via = async (layout, name, argumentsOf) => {
    const client = await home.http(`${url}?layout=${layout}`);
    return async (given, more) =>
      unpack(await client.callTool({ name, arguments: { ...argumentsOf(given), ...more } }));
  };
  const grouped = await via("grouped", "a", (given) => ({ tool_name: "echo", input: JSON.stringify(given) }));
  const search = await via("search", "call_tool", (given) => ({ extension: "a", tool: "echo", input: given }));
  const flat = await via("flat", "a__echo", (given) => given);
  const terminal = async (given) =>
    JSON.parse((await home.cli(["call", "a", "echo", "--json", "--input", JSON.stringify(given)])).stdout);

  const [{ inputSchema }] = (await (await home.http(`${url}?layout=flat`)).listTools()).tools;
  const standIn = Object.keys(inputSchema.properties)[2];
  expect(standIn).toMatch(/^[\w.-]{1,64}$/);
  for (const use of [grouped, search, flat, terminal]) {
    expect(await use({ count: "5", dry: null, [standIn]: "x", why: 1 })).toEqual({
      text: '{"count":5,"odd key[]":"x","why":1}',
      notes: [expect.stringMatching(/not among this tool's parameters.*"why"/)],
      isError: false,
    });
    expect(await use({ dryRun: true })).toMatchObject({ text: expect.stringContaining('mean "dry"'), isError: true });
  }
  for (const use of [grouped, search]) expect((await use({}, { dry: true })).text).toMatch(/inside "input".*: dry/);
});

test("half a character never goes out", async ({ home }) => {
  const run = async () => {
    const half = "ab😀".slice(0, 3);
    await api.showHUD(half);
    await api.confirmAlert({ title: half });
    return { [half]: [half, "😀", "\\ud83d"] };
  };
  const asked = [];
  const elicit = (message) => (asked.push(message), "accept");
  home.invent("a", { run }, { title: "A\ud83d" });
  const client = await home.stdio({ args: [BIN, "serve", "--layout", "flat"], elicit });
  const progress = [];
  const onprogress = ({ message }) => progress.push(message);
  const { text, notes } = unpack(await client.callTool({ name: "a__run" }, undefined, { onprogress }));
  expect(JSON.parse(text)).toEqual({ "ab\ufffd": ["ab\ufffd", "😀", "\\ud83d"] });
  expect([notes, asked]).toEqual([["HUD: ab\ufffd"], ["A\ufffd: ab\ufffd"]]);
  expect(progress).toContain("ab\ufffd");
  expect(JSON.stringify([await client.listTools(), client.getInstructions()])).not.toContain("\\ud83d");
});

test("a silent call reports rising progress until it ends, if the client asked for that", ({ onTestFinished }) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const sent = [];
  const send = async (notification) => sent.push(notification.params?.progress);
  const reporters = [0, undefined].map((progressToken) => new Reporter({ progressToken, send, log: send }));
  vi.advanceTimersByTime(15_000);
  reporters.forEach((reporter) => reporter.close());
  vi.advanceTimersByTime(60_000);
  expect(sent).toEqual([1, 2, 3]);
});
