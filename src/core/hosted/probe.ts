import { codeOf } from "../util/errors";
import { isObject, type JsonObject, tryParseJson } from "../util/json";
import type { PublicServer } from "./public-url";

/** Claude waits no longer for a token. */
const ANSWER_MS = 10_000;
const PASS_ALL = "Have the tunnel pass every path on, with no sign-in, bot filter or cache of its own.";

export class StepFailed extends Error {
  constructor(
    step: string,
    what: string,
    readonly fix: string,
  ) {
    super(`${step}: ${what}`);
  }
}

interface Answer {
  status: number;
  headers: Headers;
  json: JsonObject;
}

/** Sends the requests with which a hosted client begins, and throws at the first that goes wrong. */
export async function probe({ url, port }: PublicServer, send: typeof fetch): Promise<void> {
  const leadHere = `Start the tunnel, and have it lead to http://127.0.0.1:${port}.`;
  const step = async (
    name: string,
    path: string,
    isRight: (answer: Answer) => boolean,
    fix: string,
    options?: RequestInit,
  ): Promise<void> => {
    const answer = await ask(send, url + path, options).catch((error) => {
      const code = String(codeOf(error?.cause) ?? error?.name);
      if (code === "TimeoutError") throw new StepFailed(name, `no answer within ${ANSWER_MS / 1000} seconds`, leadHere);
      if (!/CERT|TLS|SSL|SIGNATURE|ISSUER/.test(code))
        throw new StepFailed("connection", `it failed (${code})`, leadHere);
      throw new StepFailed(
        "TLS",
        `it failed (${code})`,
        "Have the tunnel serve a publicly trusted certificate for this name.",
      );
    });
    if (answer.status >= 300 && answer.status < 400)
      throw new StepFailed(
        name,
        "it redirects, which loses a client's token",
        `Use the final address as the public URL. ${PASS_ALL}`,
      );
    if (!isRight(answer))
      throw new StepFailed(name, `${path} does not answer as RayBridge should (HTTP ${answer.status})`, fix);
  };

  const resource = "/.well-known/oauth-protected-resource/mcp";
  await step("tunnel", "/health", ({ json }) => json.status === "ok", `${leadHere} ${PASS_ALL}`);
  await step(
    "challenge",
    "/mcp",
    ({ status, headers }) => status === 401 && !!headers.get("www-authenticate")?.includes(`"${url}${resource}"`),
    "Have the tunnel leave the Host and WWW-Authenticate headers as they are.",
    { method: "POST" },
  );
  await step("resource metadata", resource, ({ json }) => json.resource === `${url}/mcp`, PASS_ALL);
  await step("server metadata", "/.well-known/oauth-authorization-server", ({ json }) => json.issuer === url, PASS_ALL);
  await step(
    "consent page",
    "/authorize",
    ({ status, headers }) => status === 400 && headers.has("x-frame-options"),
    PASS_ALL,
  );
  await step("token endpoint", "/token", ({ json }) => json.error === "invalid_grant", PASS_ALL, {
    method: "POST",
    body: new URLSearchParams({ grant_type: "refresh_token", client_id: "doctor", refresh_token: "none" }),
  });
}

async function ask(send: typeof fetch, url: string, options?: RequestInit): Promise<Answer> {
  const response = await send(url, { ...options, redirect: "manual", signal: AbortSignal.timeout(ANSWER_MS) });
  const json = tryParseJson(await response.text());
  return { status: response.status, headers: response.headers, json: isObject(json) ? json : {} };
}
