import {
  type CallToolRequest,
  type CallToolResult,
  inputRequired,
  type InputRequiredResult,
  Server,
  type ServerContext,
} from "@modelcontextprotocol/server";
import { PRODUCT } from "../../../core/util/product";
import { CAPABILITIES } from "../capabilities";
import { answerIn, confirmationForm, NO_VALIDATOR, takesForms, withoutOwnDeclines } from "../confirmation-form";
import { toolArguments } from "../gemini";
import { Reporter } from "../reporter";
import { resultOf } from "../result";
import type { Toolbox } from "../toolbox";
import type { PausedCalls } from "./paused-calls";
import { ResumableCall } from "./resumable-call";

/** What lasts between one client's requests. */
export interface ClientState {
  toolbox: Toolbox;
  paused: PausedCalls;
}

const STALE =
  "This answer is for no open question of this call: it was used already or came too late, or RayBridge has restarted. Nothing was run for it. What the call did before it asked may have taken effect, so check that before calling again.";

/** The MCP server for one request in revision 2026-07-28. */
export function createStatelessServer(state: ClientState): Server {
  const server = new Server(PRODUCT, {
    capabilities: CAPABILITIES,
    instructions: state.toolbox.instructions(),
    jsonSchemaValidator: NO_VALIDATOR,
  });
  server.setRequestHandler("tools/list", () => ({ tools: state.toolbox.list() }));
  server.setRequestHandler("tools/call", (request, context) => callTool(state, server, request, context));
  return server;
}

async function callTool(
  { toolbox, paused }: ClientState,
  server: Server,
  { params }: CallToolRequest,
  { mcpReq }: ServerContext,
): Promise<CallToolResult | InputRequiredResult> {
  const program = server.getClientVersion()?.name;
  const request = { name: params.name, args: toolArguments(program, params.arguments) };
  const state = mcpReq.requestState();
  const resumed = paused.take(state, request);
  if (state !== undefined && !resumed) return resultOf({ text: STALE, isError: true, notes: [] }, program);

  // A retry without a response leaves the question open, and is asked it again.
  const response = mcpReq.inputResponses?.confirmation;
  if (response) resumed?.question.answer(answerIn(response));

  const call =
    resumed?.call ??
    new ResumableCall((line) =>
      toolbox.call(request.name, request.args, { ...line, program, ask: withoutOwnDeclines(program, line.ask) }),
    );
  const reporter = new Reporter({
    progressToken: mcpReq._meta?.progressToken,
    send: mcpReq.notify,
    log: (level, text) => mcpReq.log(level, text, "raycast"),
  });
  const stop = await call.follow({
    signal: mcpReq.signal,
    canAsk: takesForms(server.getClientCapabilities()?.elicitation),
    notify: (notice) => reporter.notify(notice),
  });
  reporter.close();
  if (!("answer" in stop)) return resultOf(stop, program);

  return inputRequired({
    inputRequests: { confirmation: inputRequired.elicit(confirmationForm(stop.text)) },
    requestState: paused.add({ call, question: stop, request }),
  });
}
