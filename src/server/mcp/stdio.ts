import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { ErrorCode, type JSONRPCMessage } from "@modelcontextprotocol/sdk/types.js";
import { tryParseJson } from "../../core/util/json";
import { MIB } from "../../core/util/limits";
import { faultFor, readMessage } from "./messages";

const MAX_LINE_LENGTH = 10 * MIB;
/** Up to here, a line that is too long is still read, to find the id that its refusal needs. */
const MAX_KEPT_LENGTH = 64 * MIB;

/** MCP on this process's stdin and stdout, where every request gets a response. `gone` resolves once the client is. */
export function stdioTransport(): { transport: Transport; gone: Promise<unknown> } {
  const send = (message: JSONRPCMessage): void => void process.stdout.write(`${JSON.stringify(message)}\n`);

  const receive = (line: string): void => {
    if (!line.trim()) return;
    const json = tryParseJson(line.replace(/^\ufeff/, ""));
    if (line.length > MAX_LINE_LENGTH) {
      const problem = `The message is larger than ${MAX_LINE_LENGTH / MIB} MiB. Send less at once.`;
      return send(faultFor(json, ErrorCode.InvalidRequest, problem));
    }
    if (json === undefined) return send(faultFor(json, ErrorCode.ParseError, "That line is not valid JSON."));
    for (const reading of (Array.isArray(json) && json.length > 0 ? json : [json]).map(readMessage)) {
      if (reading.fault) send(reading.fault);
      else transport.onmessage?.(reading.message);
    }
  };

  let isStarted = false;
  const transport: Transport = {
    async start() {
      if (!isStarted) readLines(receive);
      isStarted = true;
    },
    send: async (message) => send(message),
    close: async () => transport.onclose?.(),
  };
  const gone = new Promise((resolve) => {
    process.stdin.on("end", resolve).on("error", resolve);
    process.stdout.on("error", resolve);
  });
  return { transport, gone };
}

/** For a server that depends on who is asking. The SDK has its handlers in place before `connect` first waits. */
export function connectAtFirstMessage(
  transport: Transport,
  serverFor: (first: JSONRPCMessage) => { connect(transport: Transport): Promise<void> },
): Promise<void> {
  transport.onmessage = (first) => {
    Object.assign(transport, { onmessage: undefined });
    void serverFor(first).connect(transport);
    transport.onmessage?.(first);
  };
  return transport.start();
}

// Node's readline also breaks a line at U+2028, which JSON may hold as it is.
function readLines(receive: (line: string) => void): void {
  let partial = "";
  process.stdin.setEncoding("utf8").prependListener("end", () => receive(partial));
  process.stdin.on("data", (chunk: string) => {
    const lines = chunk.split("\n");
    lines[0] = partial.length > MAX_KEPT_LENGTH ? partial : partial + lines[0];
    partial = lines.pop() ?? "";
    lines.forEach(receive);
  });
}
