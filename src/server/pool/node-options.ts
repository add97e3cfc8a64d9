import { withProxy } from "../../core/system/connectivity";
import { childEnvironment } from "../../core/system/environment";

/** Extensions count on the `WebSocket` of Raycast's Node. Node 20 has it behind a flag, and warns of it on stderr. */
const WEB_SOCKET = "WebSocket" in globalThis ? [] : ["--experimental-websocket", "--no-warnings"];

/** The environment and flags that a worker starts with. */
export function nodeOptions(): { env: NodeJS.ProcessEnv; execArgv: string[] } {
  const { env, execArgv } = withProxy({ ...childEnvironment(), NODE_ENV: "production" });
  return { env, execArgv: [...execArgv, ...WEB_SOCKET] };
}
