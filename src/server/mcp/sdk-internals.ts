// All that RayBridge needs from the SDK's private members. Its test fails when the SDK changes them.
import { randomInt } from "node:crypto";
import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import type { LoggingLevel } from "@modelcontextprotocol/sdk/types.js";

/** Sessions outlive restarts. Counting from 0 again would let a late yes to an old question answer a new one. */
export function randomizeRequestIds(server: Server): void {
  server["_requestMessageId"] = randomInt(1, 2 ** 30);
}

/** The SDK's own way to log honours the client's level, but cannot use a request's stream. */
export function wantsLog(server: Server, level: LoggingLevel, sessionId: string | undefined): boolean {
  return !server["isMessageIgnored"](level, sessionId);
}
