export const GRANT_TYPES = ["authorization_code", "refresh_token"];

/** The documents by which a client finds its way in, by their paths. */
export function metadataOf(origin: string): Map<string, object> {
  const resource = {
    resource: `${origin}/mcp`,
    resource_name: "RayBridge",
    authorization_servers: [origin],
    bearer_methods_supported: ["header"],
  };
  const server = {
    issuer: origin,
    authorization_endpoint: `${origin}/authorize`,
    token_endpoint: `${origin}/token`,
    registration_endpoint: `${origin}/register`,
    revocation_endpoint: `${origin}/revoke`,
    response_types_supported: ["code"],
    grant_types_supported: GRANT_TYPES,
    code_challenge_methods_supported: ["S256"],
    token_endpoint_auth_methods_supported: ["none"],
    revocation_endpoint_auth_methods_supported: ["none"],
    client_id_metadata_document_supported: true,
    authorization_response_iss_parameter_supported: true,
  };
  return new Map<string, object>([
    ["/.well-known/oauth-protected-resource/mcp", resource],
    ["/.well-known/oauth-protected-resource", resource],
    ["/.well-known/oauth-authorization-server", server],
  ]);
}

export function challengeOf(origin: string, hasToken: boolean): string {
  const error = hasToken ? ', error="invalid_token"' : "";
  return `Bearer resource_metadata="${origin}/.well-known/oauth-protected-resource/mcp"${error}`;
}

/** Clients name the resource as the user typed it, so a slash or `?layout=` may follow. Older ones name none. */
export function namesOnlyThisServer(origin: string, parameters: URLSearchParams): boolean {
  return parameters.getAll("resource").every((resource) => {
    const url = URL.canParse(resource) ? new URL(resource) : undefined;
    return !resource || (url?.origin === origin && /^\/(mcp\/?)?$/.test(url.pathname) && !url.hash);
  });
}
