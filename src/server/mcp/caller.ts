import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import type { RequestHandlerExtra } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { ServerNotification, ServerRequest } from "@modelcontextprotocol/sdk/types.js";
import type { Caller } from "../calls/call";
import { type Asker, askWithDialog } from "../calls/confirm";
import type { Client } from "../clients/client";
import type { Notice } from "../../core/messages/job";

type Request = RequestHandlerExtra<ServerRequest, ServerNotification>;

/** How the bridge reaches the client, and the user behind it, during one request. */
export function callerOf(server: Server, request: Request, client: Client, owner: string): Caller {
  const progressToken = request._meta?.progressToken;
  let progress = 0;

  const notificationOf = ({ kind, text }: Notice): ServerNotification | undefined => {
    if (progressToken !== undefined) {
      return { method: "notifications/progress", params: { progressToken, progress: ++progress, message: text } };
    }
    const level = kind === "failure" ? "error" : "info";
    // The SDK's own way to log honours the client's level, but cannot use the request's stream.
    const isIgnored = Reflect.get(server, "isMessageIgnored")(level, request.sessionId);
    return isIgnored
      ? undefined
      : { method: "notifications/message", params: { level, logger: "raycast", data: text } };
  };

  return {
    client,
    owner,
    signal: request.signal,
    askers: [askThroughClient(server, request), askWithDialog],
    notify(notice) {
      const notification = notificationOf(notice);
      if (notification) request.sendNotification(notification).catch(() => {});
    },
  };
}

function askThroughClient(server: Server, { requestId }: Request): Asker {
  return async (message, signal) => {
    if (!server.getClientCapabilities()?.elicitation?.form) return undefined;
    try {
      const form = { message, requestedSchema: { type: "object", properties: {} } } as const;
      return (await server.elicitInput(form, { signal, relatedRequestId: requestId })).action === "accept";
    } catch {
      return undefined;
    }
  };
}
