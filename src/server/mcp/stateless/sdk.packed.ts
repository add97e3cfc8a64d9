export { createMcpHandler, inputRequired, Server } from "@modelcontextprotocol/server";
