import { createHash } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import https from "node:https";
import net from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import { execa } from "execa";
import { freePort } from "../../../../scripts/lib/home.mjs";
import { ROOT } from "../../../../scripts/lib/ray.mjs";
import { expect, test } from "../../../support/fixtures.mjs";
import { NO, silence, watchedWorker, YES } from "../../../support/watched.mjs";

/** Answers with the size of the body, and with the status that a path such as `/500` names. */
async function serve(home, create, scheme = "http") {
  const received = [];
  const sockets = new Set();
  const server = create(async (request, response) => {
    received.push(`${request.method} ${request.url}`);
    const { length } = await buffer(request).catch(() => "");
    response.writeHead(Number(request.url.slice(1)) || 200).end(String(length));
  });
  server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  home.onRemove(() => (sockets.forEach((socket) => socket.destroy()), server.close()));
  const { port } = server.address();
  return { server, sockets, port, url: `${scheme}://127.0.0.1:${port}`, received };
}

async function certify(home) {
  const [key, cert] = [home.path("key.pem"), home.path("cert.pem")];
  const subject = ["-subj", "/CN=a", "-addext", "subjectAltName=IP:127.0.0.1"];
  const kind = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes"];
  await execa("openssl", ["req", "-x509", ...kind, ...subject, "-keyout", key, "-out", cert]);
  return { key: home.read(key), cert: home.read(cert) };
}

/** Each sends `{ url, method, body, ms }`, where the body may be a size, and gives the answer's text. */
const CLIENTS = {
  fetch: async ({ url, method, body, ms = 60_000 }) => {
    const bytes = typeof body === "number" ? Buffer.alloc(body) : body;
    return (await fetch(url, { method, body: bytes, signal: AbortSignal.timeout(ms) })).text();
  },
  "node:http, in chunks": async ({ url, method, body = "", ms = 60_000, ca }) => {
    const bytes = typeof body === "number" ? Buffer.alloc(body) : Buffer.from(body);
    const request = require(url.split(":")[0]).request(url, { method, ca, signal: AbortSignal.timeout(ms) });
    const pieces = body ? [bytes.subarray(0, 5), bytes.subarray(5)] : [];
    require("stream").Readable.from(pieces).pipe(request);
    const [response] = await require("events").once(request, "response");
    return require("stream/consumers").text(response);
  },
  "node:http2": async ({ url, method = "GET", body, ms = 60_000 }) => {
    const { origin, pathname, search } = new URL(url);
    const session = require("http2")
      .connect(origin)
      .on("error", () => {});
    const stream = session.request(
      { ":method": method, ":path": pathname + search },
      { signal: AbortSignal.timeout(ms) },
    );
    if (body) stream.end(typeof body === "number" ? Buffer.alloc(body) : body);
    return require("stream/consumers")
      .text(stream)
      .finally(() => session.destroy());
  },
};

for (const [name, send] of Object.entries(CLIENTS)) {
  test(`${name}: reads pass, and a change is held until its verdict`, async ({ home }) => {
    const { url, received } = await serve(home, name === "node:http2" ? http2.createServer : http.createServer);
    const run = watchedWorker(home);
    const post = (body, answer, more) => run(send, { url: `${url}/a?key=b`, method: "POST", body, ...more }, answer);
    const change = { kind: "request", method: "POST", address: `${url}/a` };

    const get = { kind: "request", method: "GET", address: `${url}/500` };
    expect(await run(send, { url: get.address }, () => NO)).toEqual({
      value: "0",
      asked: [],
      effects: [get],
      failures: [[get, { status: 500 }]],
    });
    const query = await post('{"query":"query Issues { a }"}', () => NO);
    expect(query).toMatchObject({ value: "30", effects: [{ ...change, only: "query", operation: "Issues" }] });

    received.length = 0;
    const refused = { error: expect.stringContaining(NO.reason), effects: [], failures: [] };
    expect(await post('{"query":"mutation { a }"}', () => NO)).toEqual({ ...refused, asked: [change] });
    expect(await post(undefined, () => NO, { method: "DELETE" })).toMatchObject(refused);
    expect(await post(20e6, () => NO)).toMatchObject(refused);
    const { answer, dropped } = silence();
    expect(await post("late", answer, { ms: 1000 })).toMatchObject({
      error: expect.stringMatching(/abort/),
      effects: [],
    });
    await dropped;
    expect(received).toEqual([]);

    expect(await post(20e6, () => sleep(50, YES))).toEqual({
      value: "20000000",
      asked: [change],
      effects: [change],
      failures: [],
    });
    expect(await post(20e6)).toEqual({ value: "20000000", asked: [], effects: [change], failures: [] });
    expect(received).toEqual(["POST /a?key=b", "POST /a?key=b"]);

    const { failures } = await run(send, { url: `http://127.0.0.1:${await freePort()}/` });
    expect(failures.map(([, failure]) => failure)).toContainEqual({ code: "ECONNREFUSED" });
  });
}

test("a POST is no change only where its body shows that", async ({ home }) => {
  const { url } = await serve(home, http.createServer);
  const run = watchedWorker(home);
  const sync = { sync_token: "*", resource_types: ["items"] };
  const cases = [
    ["/token", "grant_type=refresh_token&refresh_token=a", "refresh"],
    ["/token", { grant_type: "refresh_token" }, "refresh"],
    ["/revoke", "token=a&token_type_hint=refresh_token", undefined],
    ["/notes", { text: "grant_type=refresh_token" }, undefined],
    ["/graphql", [{ query: "{a}" }, { query: "{b}" }], "query"],
    ["/graphql", [{ query: "{a}" }, { query: "mutation {b}" }], undefined],
    ["/graphql?query=mutation{b}", { query: "{a}" }, undefined],
    ["/graphql", "query=mutation{b}&query={a}", undefined],
    ["/api/v1/sync", sync, "query"],
    ["/api/v1/sync", { ...sync, commands: [] }, undefined],
    ["/translate_a/single?tl=de", "q=long", "query"],
    ["/search", "q=long", undefined],
  ];
  const tool = async ({ url, cases }) => {
    for (const [path, body] of cases)
      await (await fetch(url + path, { method: "POST", body: body.at?.(0).at ? body : JSON.stringify(body) })).text();
  };
  expect((await run(tool, { url, cases })).effects.map(({ only }) => only)).toEqual(cases.map(([, , only]) => only));
});

test("a request goes out although its server hung up while the user was reading", async ({ home }) => {
  const tls = await certify(home);
  const run = watchedWorker(home);
  const plain = await serve(home, http.createServer);
  const secure = await serve(home, (answer) => https.createServer(tls, answer), "https");
  for (const [{ url, sockets, received }, send] of [
    [plain, CLIENTS.fetch],
    [secure, CLIENTS["node:http, in chunks"]],
  ]) {
    await run(send, { url, ca: tls.cert });
    const hangUp = () =>
      sleep(100)
        .then(() => sockets.forEach((socket) => socket.destroy()))
        .then(() => sleep(100, YES));
    const { value, failures } = await run(send, { url, ca: tls.cert, method: "POST", body: 1e6 }, hangUp);
    expect([value, failures]).toEqual(["1000000", []]);
    expect((await run(send, { url, ca: tls.cert, method: "PUT", body: "a" }, () => YES)).value).toBe("1");
    expect(received).toEqual(["GET /", "POST /", "PUT /"]);
  }
});

test("a bundled client is watched through a proxy's tunnel, and over HTTP/2", async ({ home }) => {
  const tls = await certify(home);
  const { url, received } = await serve(
    home,
    (answer) => http2.createSecureServer({ ...tls, allowHTTP1: true }, answer),
    "https",
  );
  const proxy = await serve(home, http.createServer);
  proxy.server.on("connect", (request, socket) => {
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket.pipe(net.connect(Number(request.url.split(":")[1]), "127.0.0.1").on("error", () => {})).pipe(socket);
  });
  const contents = `
    import { Agent, ProxyAgent, request } from "undici";
    export default async ({ url, uri, ca }) => {
      const dispatcher = uri ? new ProxyAgent({ uri, requestTls: { ca } }) : new Agent({ allowH2: true, connect: { ca } });
      const send = async (body) => (await request(url, { dispatcher, method: "POST", body })).body.text();
      return [await send('{"query":"{a}"}'), await send("change").catch(({ message }) => message)];
    };`;
  const outfile = home.path("bundle.js");
  await build({ stdin: { contents, resolveDir: join(ROOT, "src") }, bundle: true, platform: "node", outfile });
  const run = watchedWorker(home);
  for (const uri of [proxy.url, undefined]) {
    const asked = [{ kind: "request", method: "POST", address: `${url}/` }];
    expect(await run(outfile, { url, uri, ca: tls.cert }, () => NO)).toMatchObject({ value: ["15", NO.reason], asked });
    expect(await run(outfile, { url, uri, ca: tls.cert }, () => YES)).toMatchObject({ value: ["15", "6"], asked });
  }
  expect(received).toHaveLength(6);
});

test("WebSockets, raw sockets and datagrams are changes, and work once allowed", async ({ home }) => {
  const heard = [];
  const web = await serve(home, http.createServer);
  web.server.on("upgrade", ({ headers }, socket) => {
    heard.push("upgrade");
    const key = `${headers["sec-websocket-key"]}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
    const accept = createHash("sha1").update(key).digest("base64");
    socket.write(
      `HTTP/1.1 101 Switching\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`,
    );
    socket.once("data", () => socket.end("\x81\x02ok", "latin1"));
  });
  const raw = await serve(home, () =>
    net.createServer((socket) => socket.on("data", (line) => (heard.push(`${line}`), socket.end("ok")))),
  );
  const udp = createSocket("udp4", (message, { port }) => (heard.push(`${message}`), udp.send("ok", port)));
  await once(udp.bind(0, "127.0.0.1"), "listening");
  home.onRemove(() => udp.close());

  const tool = async ({ web, raw, udp }) => {
    const { once } = require("events");
    const socket = new globalThis.WebSocket(`ws://127.0.0.1:${web}/live?key=a`);
    socket.onopen = () => socket.send("hello");
    const answers = [
      await new Promise((end) =>
        Object.assign(socket, { onmessage: ({ data }) => end(data), onerror: () => end("no") }),
      ),
    ];
    const line = require("net").connect(raw, "127.0.0.1").end("GET key\r\n");
    answers.push(
      await require("stream/consumers")
        .text(line)
        .catch(() => "no"),
    );
    const sender = require("dgram").createSocket("udp4");
    sender.send("wake", udp, "127.0.0.1");
    answers.push(
      await once(sender, "message").then(
        ([text]) => `${text}`,
        () => "no",
      ),
    );
    sender.close();
    return answers;
  };
  const ports = { web: web.port, raw: raw.port, udp: udp.address().port };
  const addresses = [`ws://127.0.0.1:${ports.web}/live`, `127.0.0.1:${ports.raw}`, `udp://127.0.0.1:${ports.udp}`];
  const changes = addresses.map((address) => ({ kind: "connection", address }));
  const run = watchedWorker(home);
  expect(await run(tool, ports, () => NO)).toEqual({
    value: ["no", "no", "no"],
    asked: changes,
    effects: [],
    failures: [],
  });
  expect(heard).toEqual([]);
  for (const answer of [() => YES, undefined])
    expect(await run(tool, ports, answer)).toMatchObject({ value: ["ok", "ok", "ok"], effects: changes, failures: [] });
});
