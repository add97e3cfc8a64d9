// The three model APIs, as far as a conversation of tool calls needs them. `say` takes a call, or nothing to end.

const USAGE = { input_tokens: 1, output_tokens: 1 };

export const anthropic = {
  path: /\/v1\/messages$/,
  toolsOf: ({ tools = [] }) => tools.map(({ name }) => name),
  resultsOf: ({ messages }) =>
    messages
      .flatMap(({ content }) => content)
      .filter(({ type }) => type === "tool_result")
      .map(({ content }) => {
        const parts = typeof content === "string" ? [{ text: content }] : content;
        return { text: textOf(parts), images: parts.flatMap(({ source }) => source?.data ?? []) };
      }),
  say(call) {
    const [content_block, delta] = call
      ? [
          { type: "tool_use", id: `toolu_${call.id}`, name: `mcp__raycast__${call.name}`, input: {} },
          { type: "input_json_delta", partial_json: JSON.stringify(call.input) },
        ]
      : [
          { type: "text", text: "" },
          { type: "text_delta", text: "Done." },
        ];
    const message = {
      id: `msg_${call?.id}`,
      type: "message",
      role: "assistant",
      model: "mock",
      content: [],
      usage: USAGE,
    };
    return [
      { type: "message_start", message },
      { type: "content_block_start", index: 0, content_block },
      { type: "content_block_delta", index: 0, delta },
      { type: "content_block_stop", index: 0 },
      { type: "message_delta", delta: { stop_reason: call ? "tool_use" : "end_turn" }, usage: USAGE },
      { type: "message_stop" },
    ];
  },
};

export const openai = {
  path: /\/responses$/,
  toolsOf: ({ tools = [] }) =>
    tools.flatMap(({ name, tools: inner = [] }) => inner.map((tool) => `${name}__${tool.name}`)),
  resultsOf: ({ input }) =>
    input
      .filter(({ type }) => type === "function_call_output")
      .map(({ output }) => {
        const parts = typeof output === "string" ? [{ text: output }] : output;
        return { text: textOf(parts), images: parts.flatMap(({ image_url }) => image_url?.split(",")[1] ?? []) };
      }),
  say(call) {
    const item = call
      ? {
          type: "function_call",
          call_id: `call_${call.id}`,
          namespace: "mcp__raycast",
          name: call.name,
          arguments: JSON.stringify(call.input),
        }
      : { type: "message", role: "assistant", content: [{ type: "output_text", text: "Done." }] };
    return [
      { type: "response.created", response: { id: "mock" } },
      { type: "response.output_item.done", item },
      { type: "response.completed", response: { id: "mock", usage: { ...USAGE, total_tokens: 2 } } },
    ];
  },
};

export const google = {
  path: /:streamGenerateContent$/,
  toolsOf: ({ tools = [] }) =>
    tools.flatMap(({ functionDeclarations = [] }) => functionDeclarations.map(({ name }) => name)),
  resultsOf: ({ contents }) =>
    contents.flatMap(({ parts }) =>
      parts
        .filter(({ functionResponse }) => functionResponse)
        .map(({ functionResponse: { response, parts: inner = [] } }) => ({
          text: response.output ?? `Error: ${response.error}`,
          images: [...parts, ...inner].flatMap(({ inlineData }) => inlineData?.data ?? []),
        })),
    ),
  say(call) {
    const part = call ? { functionCall: { name: `mcp_raycast_${call.name}`, args: call.input } } : { text: "Done." };
    return [{ candidates: [{ content: { role: "model", parts: [part] }, finishReason: "STOP" }] }];
  },
};

function textOf(parts) {
  return parts.flatMap(({ text }) => text ?? []).join("\n");
}
