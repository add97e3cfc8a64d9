import { randomBytes } from "node:crypto";
import * as z from "zod/mini";
import { HOSTED_LIMITS } from "../../core/hosted/limits";
import { check, isObject, tryParseJson } from "../../core/util/json";
import { clip, oneLine } from "../../core/util/text";
import { withChecksum, withoutChecksum } from "./checksum";
import { Failure } from "./failure";
import { isSafeRedirect } from "./redirects";

/** What OAuth calls a client. It becomes one of RayBridge's clients only when the owner has paired it. */
export interface Application {
  name: string;
  redirectUris: string[];
}

const MAX_NAME_LENGTH = 40;
/** An id travels in URLs. */
const MAX_ID_LENGTH = 2000;

// Other fields are ignored. Real documents list grants and ways to authenticate beside the ones that they use here.
const metadataSchema = z.object({ client_name: z.nullish(z.string()), redirect_uris: z.array(z.string()) });

/** Documents that are built in, since their hosts turn many fetches away. `$1` stands for what the pattern caught. */
const KNOWN: [id: RegExp, name: string, ...redirectUris: string[]][] = [
  [
    /^https:\/\/claude\.ai\/oauth\/mcp-oauth-client-metadata(?:\/confidential_client)?$/,
    "Claude",
    "https://claude.ai/api/mcp/auth_callback",
  ],
  [
    /^https:\/\/claude\.ai\/oauth\/claude-code-client-metadata$/,
    "Claude Code",
    "http://localhost/callback",
    "http://127.0.0.1/callback",
  ],
  [
    /^https:\/\/chatgpt\.com\/oauth\/codex\/client\.json$/,
    "Codex",
    "http://127.0.0.1/callback",
    "http://localhost/callback",
  ],
  [/^https:\/\/chatgpt\.com\/oauth\/codex\/([\w-]+)\/client\.json$/, "Codex", "http://127.0.0.1/callback/$1"],
  [/^https:\/\/chatgpt\.com\/oauth\/client\.json$/, "ChatGPT", "https://chatgpt.com/connector_platform_oauth_redirect"],
  [/^https:\/\/chatgpt\.com\/oauth\/([\w-]+)\/client\.json$/, "ChatGPT", "https://chatgpt.com/connector/oauth/$1"],
];

export function knownApplication(id: string): Application | undefined {
  const [pattern, name = "", ...redirectUris] = KNOWN.find(([pattern]) => pattern.test(id)) ?? [];
  return pattern && { name, redirectUris: redirectUris.map((uri) => id.replace(pattern, uri)) };
}

/** For how long an application may use a refresh token again. */
export function refreshGraceOf(id: string): number {
  return knownApplication(id)?.name === "Codex" ? HOSTED_LIMITS.codexRefreshGraceMs : HOSTED_LIMITS.refreshGraceMs;
}

/** The application that a request to `/token` or `/revoke` names. */
export function applicationIdOf(form: URLSearchParams): string | undefined {
  // ChatGPT may name itself in a signed assertion only. That counts as a mere client_id, so it is not verified.
  const [, payload = ""] = form.get("client_assertion")?.split(".") ?? [];
  const claims = tryParseJson(Buffer.from(payload, "base64url").toString());
  return form.get("client_id") ?? (isObject(claims) && typeof claims.sub === "string" ? claims.sub : undefined);
}

/** Anyone may register, so nothing is stored: the id itself holds the registration. No flood can fill or evict it. */
export function register(metadata: unknown): Application & { id: string } {
  const { name, redirectUris } = parseApplication(metadata);
  const held = { client_name: name, redirect_uris: redirectUris, nonce: randomBytes(6).toString("base64url") };
  const id = withChecksum(Buffer.from(JSON.stringify(held)).toString("base64url"));
  if (id.length > MAX_ID_LENGTH)
    throw new Failure("invalid_redirect_uri", "redirect_uris is too long. Register fewer.");
  return { id, name, redirectUris };
}

export function registeredApplication(id: string): Application | undefined {
  const held = id.length <= MAX_ID_LENGTH && withoutChecksum(id);
  return held ? parseApplication(tryParseJson(Buffer.from(held, "base64url").toString())) : undefined;
}

export function parseApplication(metadata: unknown): Application {
  const { data } = check(metadataSchema, metadata);
  if (!data)
    throw new Failure("invalid_client_metadata", "Expected JSON with a list of redirect_uris, and a client_name.");
  if (data.redirect_uris.length === 0 || !data.redirect_uris.every(isSafeRedirect))
    throw new Failure(
      "invalid_redirect_uri",
      "Each of redirect_uris must use HTTPS, loopback or an app's own scheme, with no fragment.",
    );
  const visible = oneLine(data.client_name ?? "").replace(/\p{Cf}/gu, "");
  return { name: clip(visible.trim(), MAX_NAME_LENGTH) || "Unnamed client", redirectUris: data.redirect_uris };
}
