import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { ErrorCode } from "@modelcontextprotocol/sdk/types.js";

/** MCP on this process's stdin and stdout. `gone` resolves once the client is. */
export function stdioTransport(): { transport: Transport; gone: Promise<unknown> } {
  const transport = new StdioServerTransport();
  transport.onerror = (error) => {
    if (!(error instanceof SyntaxError)) return;
    void transport.send({
      jsonrpc: "2.0",
      error: { code: ErrorCode.ParseError, message: "That line is not valid JSON." },
    });
  };
  // Replies that wait for a slow reader each add a listener.
  process.stdout.setMaxListeners(0);
  const gone = new Promise((resolve) => {
    transport.onclose = () => resolve(undefined);
    process.stdin.on("end", resolve).on("error", resolve);
    process.stdout.on("error", resolve);
  });
  return { transport, gone };
}
