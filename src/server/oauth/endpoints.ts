import type { IncomingMessage, ServerResponse } from "node:http";
import { HOSTED_LIMITS } from "../../core/hosted/limits";
import type { Paths } from "../../core/settings/paths";
import { diskCauseOf } from "../../core/system/files";
import { tryParseJson } from "../../core/util/json";
import { within } from "../../core/util/promises";
import { readBody } from "../mcp/http/body";
import { Refusal, sendJson } from "../mcp/http/refusal";
import { applicationIdOf, register } from "./applications";
import { Consents } from "./consent";
import { Failure } from "./failure";
import type { Grants } from "./grants";
import { GRANT_TYPES, metadataOf, namesOnlyThisServer } from "./metadata";
import { sendProblem } from "./page";
import type { Strangers } from "./strangers";

interface Visit {
  url: URL;
  request: IncomingMessage;
  response: ServerResponse;
  body: string;
  /** Counts the request as a stranger's, once, and throws if there have been too many of those. */
  charge(): void;
}

type Route = Partial<Record<string, (visit: Visit) => unknown>>;

/** OAuth's routes. A request with a valid token is never throttled, so no flood can lock a paired client out. */
export class Endpoints {
  readonly #routes: Map<string, Route>;

  constructor(
    paths: Paths,
    origin: string,
    grants: Grants,
    private readonly strangers: Strangers,
  ) {
    const consents = new Consents(paths, origin, grants);
    const routes: Record<string, Route> = {
      "/authorize": {
        GET: ({ url, response, charge }) => consents.serve(parseForm(url.search), undefined, response, charge),
        POST({ body, response, charge }) {
          const form = parseForm(body);
          return consents.serve(form, form.get("code") ?? "", response, charge);
        },
      },
      "/token": {
        async POST({ body, request, response }) {
          const form = parseForm(body);
          if (!namesOnlyThisServer(origin, form))
            throw new Failure("invalid_target", `resource must be ${origin}/mcp.`);
          const { exchange } = await import("./tokens");
          const tokens = await exchange(grants, request.headers, form);
          strangers.vouchFor(request);
          sendJson(response, 200, tokens);
        },
      },
      "/revoke": {
        POST({ body, response, charge }) {
          const form = parseForm(body);
          const token = form.get("token");
          if (!token) throw new Failure("invalid_request", "Send the token to revoke, as the form field token.");
          if (!grants.revoke(token, applicationIdOf(form))) charge();
          sendJson(response, 200, {});
        },
      },
      "/register": { POST: serveRegistration },
    };
    // A client reads these again before it refreshes, and sends no token with that.
    for (const [path, document] of metadataOf(origin))
      routes[path] = {
        GET: ({ request, response }) => strangers.pace(request, response).then(() => sendJson(response, 200, document)),
      };
    this.#routes = new Map(Object.entries(routes));
  }

  async serve(url: URL, request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    const path = url.pathname.replace(/\/$/, "");
    const route = this.#routes.get(path);
    if (!route) return false;

    const charge = (): void => {
      if (!this.strangers.admits(request)) throw TOO_MANY;
    };
    response.setHeader("Cache-Control", "no-store").setHeader("X-Content-Type-Options", "nosniff");
    try {
      const handle = route[request.method ?? ""];
      if (!handle) {
        response.setHeader("Allow", Object.keys(route).join(", "));
        throw new Failure("invalid_request", `${path} takes ${Object.keys(route).join(" and ")}.`, 405);
      }
      await handle({ url, request, response, charge, body: await readSmallBody(request) });
    } catch (thrown) {
      const error = diskCauseOf(thrown) ? NOT_SAVED : thrown;
      if (!(error instanceof Failure)) throw error;
      const failure = this.strangers.admits(request) ? error : TOO_MANY;
      if (failure === TOO_MANY) response.setHeader("Retry-After", "1");
      if (path === "/authorize") sendProblem(response, failure.status, failure.message);
      else sendJson(response, failure.status, { error: failure.error, error_description: failure.message });
    }
    return true;
  }
}

export const TOO_MANY = new Failure(
  "too_many_requests",
  "There have been too many requests. Try again in a moment.",
  429,
);

/** It tells a client to keep its tokens and try again. */
const NOT_SAVED = new Failure(
  "temporarily_unavailable",
  "RayBridge cannot save anything on the Mac. `raybridge doctor` names the cause. Try again once that is mended.",
  503,
);

function serveRegistration({ body, response, charge }: Visit): void {
  charge();
  const { id, name, redirectUris } = register(tryParseJson(body));
  sendJson(response, 201, {
    client_id: id,
    client_id_issued_at: Math.floor(Date.now() / 1000),
    client_name: name,
    redirect_uris: redirectUris,
    grant_types: GRANT_TYPES,
    response_types: ["code"],
    token_endpoint_auth_method: "none",
  });
}

function parseForm(text: string): URLSearchParams {
  const form = new URLSearchParams(text);
  const names = [...form.keys()].filter((name) => name !== "resource");
  if (new Set(names).size < names.length) throw new Failure("invalid_request", "A parameter was sent twice.");
  return form;
}

async function readSmallBody(request: IncomingMessage): Promise<string> {
  try {
    const body = await within(HOSTED_LIMITS.transferMs, readBody(request, HOSTED_LIMITS.bodyBytes));
    if (body) return body.toString();
    throw new Refusal(408, "The body took too long to arrive.");
  } catch (error) {
    throw error instanceof Refusal ? new Failure("invalid_request", error.message, error.status) : error;
  }
}
