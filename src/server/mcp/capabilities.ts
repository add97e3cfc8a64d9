import type { ServerCapabilities } from "@modelcontextprotocol/sdk/types.js";

export const CAPABILITIES: ServerCapabilities = { tools: { listChanged: true }, logging: {} };
