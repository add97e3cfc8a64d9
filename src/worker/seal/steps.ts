import type { HttpRequest } from "./requests";

/** The step of OAuth that a request is, if any. `code` is the authorization code, once the user has consented. */
export function stepOf(
  { method, target, body }: HttpRequest,
  code: string | undefined,
): "discovery" | "registration" | "exchange" | undefined {
  if (code && redeems(`${target}\n${body}`, code)) return "exchange";
  if (method === "GET" && /^[^?]*\/\.well-known\/(oauth-|openid-)/.test(target)) return "discovery";
  if (method === "POST" && !code && body.includes('"redirect_uris"')) return "registration";
  return undefined;
}

/** Whether the code is there under a name such as `code` or `authCode`: in a query, a form, JSON or a part. */
function redeems(text: string, code: string): boolean {
  const spellings = [code, encodeURIComponent(code), new URLSearchParams({ "": code }).toString().slice(1)];
  return spellings.some((spelling) =>
    text
      .split(spelling)
      .slice(0, -1)
      .some((before) => /code\W{1,8}$/i.test(before.slice(-12))),
  );
}
