import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import * as z from "zod/mini";
import { readApiKey } from "../../../core/settings/api-key";
import { type Paths, resolvePaths } from "../../../core/settings/paths";
import type { Status } from "../../../core/supervisor/protocol";
import { reconcile } from "../../../core/supervisor/reconcile";
import { wishRunning, wishStopped } from "../../../core/supervisor/wish";
import { check, tryParseJson } from "../../../core/util/json";
import type { Context } from "../../context";
import { installProbe, PROBE, type ProbeTool } from "./probe";

const CALL_SECONDS = 30;

const replySchema = z.object({
  result: z.object({ content: z.array(z.object({ text: z.string() })), isError: z.optional(z.boolean()) }),
});

/** A second detached server, in a scratch home, and a client of it. The user's own server and files stay untouched. */
export class Trial {
  readonly paths: Paths = resolvePaths(realpathSync(mkdtempSync(join(tmpdir(), "raybridge-check-"))));
  /** The id of the latest request. */
  #id = 0;
  #url = "";
  #session: Record<string, string> = {};

  constructor(private readonly context: Context) {}

  async start(): Promise<Status> {
    installProbe(this.paths, this.context.paths.home);
    wishRunning(this.paths, { port: await freePort(), layout: "grouped", timeoutSeconds: CALL_SECONDS });
    const status = await this.tick();
    this.#url = status.url;

    const clientInfo = { name: PROBE, version: "1" };
    const params = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo };
    const { headers } = await this.#post({ id: ++this.#id, method: "initialize", params });
    this.#session = { "mcp-session-id": headers.get("mcp-session-id") ?? "" };
    await this.#post({ method: "notifications/initialized" });
    return status;
  }

  /** Does what the menu does every minute. */
  async tick(): Promise<Status> {
    const state = await reconcile(this.paths, this.context.bundle);
    if (state.kind === "running") return state.status;
    throw new Error(state.kind === "failing" ? state.reason : "The server is stopped.");
  }

  /** The result's text. A failure is thrown. */
  async call(tool: ProbeTool, text = ""): Promise<string> {
    const params = { name: PROBE, arguments: { tool_name: tool, input: { text } } };
    const response = await this.#post({ id: ++this.#id, method: "tools/call", params });
    const messages = (await response.text()).split("\n").map((line) => tryParseJson(line.replace(/^data:/, "")));
    const [reply] = messages.flatMap((message) => check(replySchema, message).data ?? []);
    if (!reply) throw new Error(`The server gave no result (HTTP ${response.status}).`);
    const said = reply.result.content[0]?.text ?? "";
    if (reply.result.isError) throw new Error(said);
    return said;
  }

  async cancelLastCall(): Promise<void> {
    await this.#post({ method: "notifications/cancelled", params: { requestId: this.#id } });
  }

  async statusWithoutKey(): Promise<number> {
    return (await this.#post({ id: ++this.#id, method: "ping" }, "wrong")).status;
  }

  async restart(): Promise<void> {
    wishRunning(this.paths, {}, { anew: true });
    await this.tick();
  }

  async stop(): Promise<void> {
    wishStopped(this.paths);
    await reconcile(this.paths, this.context.bundle);
  }

  /** A server that is still running ends when it finds its socket gone. */
  remove(): void {
    for (const folder of [dirname(this.paths.socket), this.paths.home])
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }

  #post(message: object, key = readApiKey(this.paths)): Promise<Response> {
    return fetch(this.#url, {
      method: "POST",
      headers: {
        ...this.#session,
        authorization: `Bearer ${key}`,
        accept: "application/json, text/event-stream",
        "content-type": "application/json",
      },
      body: JSON.stringify({ jsonrpc: "2.0", ...message }),
      signal: AbortSignal.timeout(2 * CALL_SECONDS * 1000),
    });
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const address = server.address();
  await once(server.close(), "close");
  return typeof address === "object" && address ? address.port : 0;
}
