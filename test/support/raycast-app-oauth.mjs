import { createHash, randomUUID } from "node:crypto";

const REDIRECTS = {
  web: "https://raycast.com/redirect?packageName=Extension",
  app: "raycast://oauth?package_name=Extension",
  appURI: "com.raycast:/oauth?package_name=Extension",
  clientIdMetadataDocument: "com.raycast:/oauth",
};

/** Raycast's `OAuth.PKCEClient`, with the browser that it opens. */
export function pkceClientWith(browser) {
  return class PKCEClient {
    constructor({ redirectMethod }) {
      this.redirectURI = REDIRECTS[redirectMethod];
    }

    async authorizationRequest({ endpoint, clientId, scope, extraParameters }) {
      const codeVerifier = randomUUID() + randomUUID();
      const query = {
        response_type: "code",
        client_id: clientId,
        scope,
        state: randomUUID(),
        redirect_uri: this.redirectURI,
        code_challenge: createHash("sha256").update(codeVerifier).digest("base64url"),
        code_challenge_method: "S256",
        ...extraParameters,
      };
      const url = new URL(endpoint);
      for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
      const { code_challenge: codeChallenge, state, redirect_uri: redirectURI } = query;
      return { codeVerifier, codeChallenge, state, redirectURI, toURL: () => url.href };
    }

    // The browser follows the consent page's redirects, until one leads back to Raycast.
    async authorize(request) {
      if (browser === "quit-raycast") process.exit();
      let url = new URL(request.url ?? request.toURL());
      while (!leadsToRaycast(url)) {
        const { headers, status } = await fetch(url, { redirect: "manual" });
        if (!headers.has("location")) throw new Error(`The consent page ended with status ${status}`);
        url = new URL(headers.get("location"), url);
      }
      if (url.searchParams.has("error")) throw new Error(url.searchParams.get("error"));
      return { authorizationCode: url.searchParams.get("code") };
    }
  };
}

function leadsToRaycast({ protocol, host }) {
  return host === "raycast.com" || !protocol.startsWith("http");
}
