import OAuth2Server from "@node-oauth/oauth2-server";
import { mockServer } from "./fixtures.mjs";

const REDIRECTS = [
  "com.raycast:/oauth?package_name=Extension",
  "https://raycast.com/redirect?packageName=Extension",
  "raycast://oauth?package_name=Extension",
  "com.raycast:/oauth",
];

/** A real OAuth server on loopback. It checks PKCE, rotates refresh tokens, and guards `/api/`. */
export async function startProvider(home) {
  const codes = new Map();
  let tokens = [];
  const remember = (into, item, client, user) => into({ ...item, client, user });
  const oauth = new OAuth2Server({
    requireClientAuthentication: { authorization_code: false, refresh_token: false },
    model: {
      getClient: (id) => ({ id, redirectUris: REDIRECTS, grants: ["authorization_code", "refresh_token"] }),
      saveAuthorizationCode: remember.bind(null, (code) => codes.set(code.authorizationCode, code) && code),
      getAuthorizationCode: (code) => codes.get(code),
      revokeAuthorizationCode: ({ authorizationCode }) => codes.delete(authorizationCode),
      saveToken: remember.bind(
        null,
        (token) => tokens.push(token) && provider.issued.push(token.accessToken, token.refreshToken) && token,
      ),
      getAccessToken: (token) => tokens.find(({ accessToken }) => accessToken === token),
      getRefreshToken: (token) => tokens.find(({ refreshToken }) => refreshToken === token),
      revokeToken: (revoked) => (tokens = tokens.filter((token) => token !== revoked)),
    },
  });

  const server = await mockServer(home, async ({ path, method, headers, query, body }) => {
    if (path === "/token" && provider.outage) return provider.outage();
    if (path === "/register") return { client_id: "registered" };
    if (path.startsWith("/.well-known/")) return { registration_endpoint: `${server.url}/register` };
    if (path === "/missing") return new Response(null, { status: 404 });
    const form = Object.fromEntries(new URLSearchParams(body));
    const request = new OAuth2Server.Request({
      method,
      headers,
      query: { ...query, allowed: String(provider.consents) },
      body: form,
    });
    const response = new OAuth2Server.Response();
    try {
      if (path === "/authorize")
        await oauth.authorize(request, response, { authenticateHandler: { handle: () => ({ name: "ada" }) } });
      else if (path === "/token") await oauth.token(request, response);
      else if (path.startsWith("/api/")) {
        const { user, client } = await oauth.authenticate(request, response);
        return { user: user.name, client: client.id };
      }
    } catch (error) {
      if (path !== "/authorize") return new Response(error.name, { status: error.code });
      return new Response(null, { status: 302, headers: { location: `${query.redirect_uri}&error=${error.name}` } });
    }
    return new Response(JSON.stringify(response.body), { status: response.status, headers: response.headers });
  });

  const provider = {
    ...server,
    consents: true,
    issued: [],
    /** Answers in place of the token endpoint. */
    outage: undefined,
    refreshes: () => server.requests.filter(({ body }) => body.includes("grant_type=refresh_token")).length,
    /** The requests that are no part of signing in. */
    actions: () => server.requests.filter(({ path }) => !/^\/(authorize|token|register|\.well-known)/.test(path)),
    revokeAll: () => (tokens = []),
  };
  return provider;
}
