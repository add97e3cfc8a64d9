import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { execa } from "execa";
import { builtFolder, ROOT } from "./ray.mjs";

export const BIN = join(ROOT, "assets", "bridge", "raybridge.mjs");

/** A scratch home folder, and the built bridge running in it. */
export class Home {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "rb-")));
  env = { HOME: this.folder, PATH: this.path("bin") };
  #cleanups = [];

  path(...parts) {
    return join(this.folder, ...parts);
  }

  config(...parts) {
    return this.path(".config", "raybridge", ...parts);
  }

  extension(...parts) {
    return this.path(".config", "raycast", "extensions", ...parts);
  }

  /** Writes text or bytes as they are, and anything else as JSON. */
  write(file, content, mode = 0o600) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content), {
      mode,
    });
  }

  read(file) {
    return readFileSync(file, "utf8");
  }

  setTools(config) {
    this.write(this.config("tools.json"), config);
    return this;
  }

  setPreferences(values) {
    this.write(this.config("preferences.json"), values);
    return this;
  }

  /** Installs what `ray build` made of the named examples. */
  install(...names) {
    for (const name of names) cpSync(builtFolder(name), this.extension(name), { recursive: true });
    return this;
  }

  /** Installs an extension in built form. A tool or command is a function, or a manifest entry with one as `run`. */
  invent(name, tools, { folder = name, commands = {}, ...manifest } = {}) {
    const entries = (all, subfolder) =>
      Object.entries(all).map(([entryName, entry]) => {
        const { run, ...declared } = typeof entry === "object" ? entry : { run: entry };
        const code = `const api = require("@raycast/api"), React = require("react"); exports.default = ${run};`;
        if (run) this.write(this.extension(folder, subfolder, `${entryName}.js`), code);
        return { name: entryName, description: `Runs ${entryName}.`, ...declared };
      });
    const listed = {
      tools: entries(tools, "tools").map((one) => ({ input: { additionalProperties: true }, ...one })),
      commands: entries(commands, "").map((one) => ({ mode: "view", ...one })),
    };
    this.write(this.extension(folder, "package.json"), { name, title: name, ...listed, ...manifest });
    return this;
  }

  /** Runs `raybridge`. A failure is a result like any other. */
  cli(args, { env, bin = BIN, ...options } = {}) {
    const child = execa(process.execPath, [bin, ...args], {
      env: { ...this.env, ...env },
      extendEnv: false,
      reject: false,
      ...options,
    });
    this.onRemove(() => child.kill("SIGKILL"));
    return child;
  }

  async status() {
    return JSON.parse((await this.cli(["status", "--json"])).stdout);
  }

  /** Starts the detached server on a free port. */
  async start(flags = [], options) {
    const port = await freePort();
    const { failed, stderr } = await this.cli(["start", "--port", String(port), ...flags], options);
    if (failed) throw new Error(stderr);
    return `http://127.0.0.1:${port}/mcp`;
  }

  /** Starts `serve --http` on a free port. */
  async serveHttp(flags = [], options) {
    const server = this.cli(["serve", "--http", "--port=0", ...flags], options);
    const url = await new Promise((resolve, reject) => {
      server.stderr.on("data", (text) => /Serving (\S+)/.test(text) && resolve(/Serving (\S+)/.exec(text)[1]));
      server.then(({ stderr }) => reject(new Error(stderr)));
    });
    return { server, url };
  }

  get key() {
    return this.read(this.config("api-key")).trim();
  }

  /** An SDK client on `raybridge serve`, or on another command. `client.log()` gives the server's stderr. */
  async stdio({ command = process.execPath, args = [BIN, "serve"], env, ...options } = {}) {
    const transport = new StdioClientTransport({ command, args, env: { ...this.env, ...env }, stderr: "pipe" });
    let log = "";
    transport.stderr.on("data", (text) => (log += text));
    return Object.assign(await this.#connect(transport, options), { log: () => log });
  }

  http(url, { headers = { Authorization: `Bearer ${this.key}` }, ...options } = {}) {
    return this.#connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }), options);
  }

  onRemove(cleanup) {
    this.#cleanups.unshift(cleanup);
  }

  async remove() {
    for (const cleanup of this.#cleanups.splice(0)) await cleanup();
    await this.stopServer();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  async stopServer() {
    if (existsSync(this.config("state", "launch.json"))) await this.cli(["stop"]);
  }

  /** With `elicit`, the client can be asked, and answers with that function's result. */
  async #connect(transport, { elicit, name = "scratch" }) {
    const client = new Client({ name, version: "1" }, { capabilities: elicit ? { elicitation: {} } : {} });
    if (elicit)
      client.setRequestHandler(ElicitRequestSchema, async ({ params }, extra) =>
        formAnswer(params, await elicit(params.message, extra)),
      );
    this.onRemove(() => client.close());
    await client.connect(transport);
    return client;
  }
}

/** An action as a person would take it, who ticks the box before accepting. A whole answer stays as it is. */
export function formAnswer({ requestedSchema }, answer) {
  if (typeof answer !== "string") return answer;
  const content = Object.fromEntries(requestedSchema.required.map((name) => [name, true]));
  return { action: answer, ...(answer === "accept" && { content }) };
}

/** Calls `extension/tool` in the grouped layout. */
export async function call(client, name, input, options) {
  const [extension, tool] = name.split("/");
  return unpack(await client.callTool({ name: extension, arguments: { tool_name: tool, input } }, undefined, options));
}

export function unpack({ content, isError = false }) {
  const [text, ...notes] = content.map((part) => part.text);
  return { text, notes, isError };
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
