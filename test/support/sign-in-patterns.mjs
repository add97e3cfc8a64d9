import { buildSync } from "esbuild";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { startProvider } from "./oauth-provider.mjs";
import { installRayBridge } from "./raycast-app.mjs";

/** What the patterns share. The bundler drops the parts that one does not use. */
const PRELUDE = `
  import { Action, ActionPanel, Cache, Detail, getPreferenceValues, LocalStorage, OAuth } from "@raycast/api";
  import { getAccessToken, OAuthService, withAccessToken } from "@raycast/utils";
  import { useEffect, useState } from "react";

  const { server, personalAccessToken } = getPreferenceValues();
  const newClient = (redirectMethod = "web") => new OAuth.PKCEClient({ redirectMethod, providerName: "Acme" });
  const client = newClient();
  const urls = { authorizeUrl: server + "/authorize", tokenUrl: server + "/token" };
  const service = () =>
    new OAuthService({ client, clientId: "c", scope: "all", bodyEncoding: "url-encoded", personalAccessToken, ...urls });

  async function obtain(clientId = "c", through = client) {
    const request = await through.authorizationRequest({ endpoint: urls.authorizeUrl, clientId, scope: "all" });
    const { authorizationCode: code } = await through.authorize(request);
    const grant = { grant_type: "authorization_code", client_id: request.clientId, code };
    const body = new URLSearchParams({ ...grant, code_verifier: request.codeVerifier, redirect_uri: request.redirectURI });
    return (await fetch(urls.tokenUrl, { method: "POST", body })).json();
  }
  async function signIn() {
    if (!(await client.getTokens())) await client.setTokens(await obtain());
    return (await client.getTokens()).accessToken;
  }
  const act = async (token) =>
    (await fetch(server + "/api/act", { method: "POST", headers: { Authorization: "Bearer " + token } })).json();
`;

/** Installs extensions of a tool "act", and perhaps a view "show", each bundled with the real `@raycast/utils`. */
export async function setUpPatterns(home, patterns) {
  const provider = await startProvider(home);
  for (const [name, { tool, view, manifest = { name: "act" } }] of Object.entries(patterns)) {
    home.invent(name, { [manifest.name]: manifest }, { commands: view ? { show: {} } : {} });
    bundle(tool, home.extension(name, "tools", `${manifest.name}.js`));
    if (view) bundle(view, home.extension(name, "show.js"));
  }
  const setPreferences = (more) =>
    home.setPreferences(
      Object.fromEntries(Object.keys(patterns).map((name) => [name, { server: provider.url, ...more }])),
    );
  setPreferences();
  const raycast = await installRayBridge(home);
  await raycast.run("toggle-server");

  return {
    provider,
    raycast,
    setPreferences,
    client: await home.http((await home.status()).url),
    /** Runs an action of Manage Extensions, and gives what it said and what reached the provider's API. */
    async manage(name, action) {
      raycast.events.length = provider.requests.length = 0;
      const { sections } = await raycast.run("manage-extensions", { steps: [{ item: name, action }] });
      return {
        detail: sections.flatMap(({ items }) => items).find(({ id }) => id === name).detail.markdown,
        failures: raycast.all("failure"),
        consents: raycast.all("alert").length,
        actions: provider.actions().map(({ path }) => path),
      };
    },
  };
}

function bundle(source, outfile) {
  const stdin = { contents: PRELUDE + source, resolveDir: ROOT, loader: "jsx" };
  const external = ["@raycast/api", "react", "react/jsx-runtime"];
  buildSync({ stdin, outfile, external, bundle: true, minify: true, platform: "node", jsx: "automatic" });
}
