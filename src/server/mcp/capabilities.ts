export const CAPABILITIES = { tools: { listChanged: true }, logging: {} };
