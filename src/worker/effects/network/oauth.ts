import type { OAuthStep } from "../../../core/messages/effect";
import type { Job } from "../../../core/messages/job";
import type { JsonObject } from "../../../core/util/json";

/** What the bridge has handed a run to redeem. */
interface Grants {
  /** The authorization code, once the user has consented. */
  code?: string;
  /** Of the tokens that it was told have expired. */
  refreshTokens: string[];
}

const RENEWING_GRANTS: unknown[] = ["refresh_token", "client_credentials"];
const grants = new WeakMap<Job, Grants>();

export function grantsOf(job: Job): Grants {
  const given = grants.get(job) ?? { refreshTokens: [] };
  grants.set(job, given);
  return given;
}

/** By OAuth's own word for it, or since it redeems the refresh token of tokens that have expired. */
export function isRefresh(job: Job, fields: JsonObject, text: string): boolean {
  if (RENEWING_GRANTS.includes(fields.grant_type)) return true;
  return grantsOf(job).refreshTokens.some((token) => redeems(text, /refresh[-_]?(token)?\W{1,8}$/i, token));
}

/** The step of a sign-in that a request is, if any. */
export function stepOf(job: Job, method: string, target: string, body: string): OAuthStep | undefined {
  const { code } = grantsOf(job);
  if (code && redeems(`${target}\n${body}`, /code\W{1,8}$/i, code)) return "exchange";
  if (method === "GET" && /^[^?]*\/\.well-known\/(oauth-|openid-)/.test(target)) return "discovery";
  if (method === "POST" && !code && body.includes('"redirect_uris"')) return "registration";
  return undefined;
}

/** Whether the grant is there after such a name: in a query, a form, JSON or a part. */
function redeems(text: string, name: RegExp, grant: string): boolean {
  const spellings = [grant, encodeURIComponent(grant), new URLSearchParams({ "": grant }).toString().slice(1)];
  return spellings.some((spelling) => {
    for (let at = text.indexOf(spelling); at >= 0 && spelling !== ""; at = text.indexOf(spelling, at + 1))
      if (name.test(text.slice(Math.max(0, at - 24), at))) return true;
    return false;
  });
}
