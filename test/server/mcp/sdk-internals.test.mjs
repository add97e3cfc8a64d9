import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { PingRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { expect, test } from "vitest";
import { randomizeRequestIds, wantsLog } from "../../../src/server/mcp/sdk-internals";

test("the SDK's private members still do what RayBridge needs of them", async () => {
  const info = { name: "a", version: "1" };
  const [server, client] = [new Server(info, { capabilities: { logging: {} } }), new Client(info)];
  randomizeRequestIds(server);
  const [near, far] = InMemoryTransport.createLinkedPair();
  await Promise.all([server.connect(near), client.connect(far)]);

  const ids = [];
  client.setRequestHandler(PingRequestSchema, (_request, { requestId }) => (ids.push(requestId), {}));
  await server.ping();
  expect(ids[0]).toBeGreaterThan(0);

  expect(wantsLog(server, "info")).toBe(true);
  await client.setLoggingLevel("error");
  expect([wantsLog(server, "info"), wantsLog(server, "error")]).toEqual([false, true]);
});
