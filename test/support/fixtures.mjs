import { once } from "node:events";
import { existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { execaSync } from "execa";
import { expect, test as base } from "vitest";
import { call, Home } from "../../scripts/lib/home.mjs";
import { installMacos } from "./macos.mjs";

export { expect, call };

/** Every test gets a scratch home, with stand-ins for macOS's programs as `home.mac`. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
  async home({}, use) {
    const home = new Home();
    await use(Object.assign(home, { mac: installMacos(home) }));
    await home.remove();
  },
});

export const SEEDED = { seed: 7292, numRuns: 300 };

/** The parsed result of a call that must succeed. */
export async function result(client, name, input) {
  const { text, isError } = await call(client, name, input);
  expect(isError, text).toBe(false);
  return JSON.parse(text);
}

/** The message of a call that must fail. */
export async function refusal(client, name, input) {
  const { text, isError } = await call(client, name, input);
  expect(isError, text).toBe(true);
  return text;
}

export async function toolNames(client) {
  return (await client.listTools()).tools.map(({ name }) => name);
}

/** Collects the parameters of the notifications of one kind. */
export function collect(client, schema) {
  const received = [];
  client.setNotificationHandler(schema, ({ params }) => void received.push(params));
  return received;
}

/** A loopback server. `answer` gets the request with its body, and gives JSON, text or a Response. */
export async function mockServer(home, answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { pathname: path, searchParams } = new URL(incoming.url, "http://localhost");
    const request = {
      method: incoming.method,
      headers: incoming.headers,
      path,
      query: Object.fromEntries(searchParams),
      body: await text(incoming),
    };
    requests.push(request);
    const given = await answer(request);
    const reply =
      given instanceof Response ? given : typeof given === "string" ? new Response(given) : Response.json(given);
    response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(await reply.text());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  home.onRemove(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, requests };
}

/** A zombie counts as gone: collecting it is init's job. */
export function isRunning(pid) {
  return /^[^Z]/.test(execaSync("ps", ["-o", "stat=", "-p", String(pid)], { reject: false }).stdout.trim());
}

/** The command lines that contain `text`. */
export function processesWith(text) {
  return execaSync("ps", ["-axww", "-o", "command="], { lines: true }).stdout.filter((line) => line.includes(text));
}

export function modeOf(file) {
  return statSync(file).mode & 0o777;
}

export function filesIn(folder) {
  const all = existsSync(folder) ? readdirSync(folder, { recursive: true }).map((name) => join(folder, name)) : [];
  return all.filter((file) => lstatSync(file).isFile());
}
