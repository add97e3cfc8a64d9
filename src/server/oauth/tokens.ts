import type { IncomingHttpHeaders } from "node:http";
import OAuth2Server, { type AuthorizationCodeModel, type RefreshTokenModel } from "@node-oauth/oauth2-server";
import { HOSTED_LIMITS } from "../../core/hosted/limits";
import { applicationIdOf } from "./applications";
import { Failure } from "./failure";
import type { Grants } from "./grants";
import { GRANT_TYPES } from "./metadata";

const PUBLIC_CLIENTS = { authorization_code: false, refresh_token: false };

/** `/token`. The library checks the request, the client, the code's age, PKCE and the redirect. */
export async function exchange(grants: Grants, headers: IncomingHttpHeaders, form: URLSearchParams): Promise<unknown> {
  // A share says what a client may do. Scopes are ignored, so that asking for one is no reason to fail.
  const body = { ...Object.fromEntries(form), client_id: applicationIdOf(form), scope: undefined };
  const response = new OAuth2Server.Response();
  try {
    await new OAuth2Server({
      model: modelOf(grants, !!form.get("redirect_uri")),
      requirePKCE: true,
      requireClientAuthentication: PUBLIC_CLIENTS,
    }).token(new OAuth2Server.Request({ method: "POST", headers, query: {}, body }), response);
    return response.body;
  } catch (error) {
    if (!(error instanceof OAuth2Server.OAuthError)) throw error;
    throw error instanceof OAuth2Server.ServerError ? (error.inner ?? error) : new Failure(error.name, error.message);
  }
}

/** The library's "user" is the step that issues the tokens. It rotates them in one write, which no kill can split. */
function modelOf(grants: Grants, namesRedirect: boolean): AuthorizationCodeModel & RefreshTokenModel {
  const clientOf = (id: string): { id: string; grants: string[] } => ({ id, grants: GRANT_TYPES });
  return {
    // Codes and tokens name the application that they belong to, so none is looked up, let alone fetched.
    getClient: async (id) => clientOf(id),
    async getAuthorizationCode(authorizationCode) {
      const grant = grants.withCode(authorizationCode);
      return (
        grant && {
          authorizationCode,
          client: clientOf(grant.applicationId),
          expiresAt: new Date(grant.codeExpiresAt),
          // PKCE binds the code to its request, so OAuth 2.1 lets a client leave this out.
          redirectUri: namesRedirect ? grant.redirectUri : "",
          codeChallenge: grant.codeChallenge,
          codeChallengeMethod: "S256",
          // A second use goes on to the check of its verifier. Only if that passes does it end the grant.
          user: { spend: () => grants.spendCode(grant) || !!grant.client, issue: () => grants.redeem(grant) },
        }
      );
    },
    revokeAuthorizationCode: async ({ user }) => user.spend(),
    async getRefreshToken(refreshToken) {
      const grant = grants.withRefreshToken(refreshToken);
      return (
        grant && {
          refreshToken,
          client: clientOf(grant.applicationId),
          user: { issue: () => grants.refresh(grant, refreshToken) },
        }
      );
    },
    revokeToken: async () => true,
    async saveToken(_proposed, client, user) {
      const issued = user.issue();
      if (!issued)
        throw new OAuth2Server.InvalidGrantError("This was used before, so the access has ended. Pair again.");
      const { accessToken, refreshToken, issuedAt } = issued;
      return {
        accessToken,
        refreshToken,
        accessTokenExpiresAt: new Date(issuedAt + HOSTED_LIMITS.accessMs),
        client,
        user,
      };
    },
    // These serve the library's other two endpoints, which are not used.
    getAccessToken: async () => undefined,
    saveAuthorizationCode: async () => undefined,
  };
}
