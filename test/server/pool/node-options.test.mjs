import { once } from "node:events";
import { createServer } from "node:http";
import { call, expect, test } from "../../support/fixtures.mjs";

test("an extension has the global WebSocket on every Node", async ({ home }) => {
  const upgrades = [];
  const server = createServer().listen(0, "127.0.0.1");
  server.on("upgrade", ({ headers }, socket) => {
    upgrades.push(headers.upgrade);
    socket.end("HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n");
  });
  home.onRemove(() => server.close());
  await once(server, "listening");

  const url = `ws://127.0.0.1:${server.address().port}`;
  home.invent("a", {
    connect: `() => new Promise((done) => (new WebSocket("${url}").onerror = () => done("refused")))`,
  });
  const client = await home.setTools({ extensions: { a: { enabled: true } } }).stdio();
  expect([(await call(client, "a/connect")).text, upgrades]).toEqual(["refused", ["websocket"]]);
});
