import { confirmAlert, OAuth, showToast, Toast } from "@raycast/api";
import type { Extension } from "../../core/catalog/extension";
import { type Authorizer, METADATA_DOCUMENT, type Provider } from "../../core/messages/oauth";
import { oneLine } from "../../core/util/text";
import { connectToServer, type ServerChannel } from "../../core/supervisor/control";
import { wishStarted } from "../first-start";
import { paths, syncServer } from "../server";

/** Has the server run the extension's sign-in code, and lends that code Raycast's OAuth client. */
export async function signIn(extension: Extension, providerId?: string): Promise<void> {
  const server = (await connectToServer(paths)) ?? (await startForSignIn());
  if (!server) return;
  try {
    await showToast({ style: Toast.Style.Animated, title: `Signing In to ${extension.title}` });
    server.local = authorizerFor(extension);
    const provider = await server.call("signIn", { extension: extension.name, providerId });
    await showToast({ style: Toast.Style.Success, title: `Signed In to ${provider.name}` });
  } finally {
    server.close();
  }
}

async function startForSignIn(): Promise<ServerChannel | undefined> {
  const message = "Signing in needs RayBridge's server, which is not running.";
  if (!(await confirmAlert({ title: "Start the Server?", message, primaryAction: { title: "Start" } })))
    return undefined;
  wishStarted(paths);
  const { state } = await syncServer();
  if (state.kind === "failing") throw new Error(state.reason);
  return connectToServer(paths);
}

function authorizerFor(extension: Extension): Authorizer {
  let client: OAuth.PKCEClient | undefined;
  const prepared = new Map<string, { request: OAuth.AuthorizationRequest; scope: string }>();

  // Raycast's client only carries the request. No tokens are ever stored in it.
  const clientFor = ({ name, redirectMethod }: Provider): OAuth.PKCEClient =>
    (client ??= new OAuth.PKCEClient({
      redirectMethod: redirectMethodFor(redirectMethod),
      providerName: name,
      providerId: "relay",
      description: `Connect ${extension.title} for RayBridge's MCP clients.`,
    }));

  return {
    async authorizationRequest(provider, options) {
      const request = await clientFor(provider).authorizationRequest(options);
      prepared.set(request.toURL(), { request, scope: options.scope });
      const { codeChallenge, codeVerifier, state, redirectURI } = request;
      return { codeChallenge, codeVerifier, state, redirectURI, url: request.toURL() };
    },

    async authorize(provider, url) {
      const { host, protocol, searchParams } = new URL(url);
      if (!/^https?:$/.test(protocol)) throw new Error("The extension's consent page is not a web address.");
      const scopes =
        ["scope", "user_scope"]
          .flatMap((name) => searchParams.getAll(name))
          .join(" ")
          .trim() || prepared.get(url)?.scope;
      const isConfirmed = await confirmAlert({
        title: oneLine(`Sign ${extension.title} In to ${provider.name}?`),
        message: `Consent page: ${host}\nScopes: ${oneLine(scopes || "none named")}\nYour MCP clients will be able to act with this access.`,
        primaryAction: { title: "Continue" },
      });
      if (!isConfirmed) throw new Error("You cancelled it.");
      const request = prepared.get(url)?.request ?? { url };
      return (await clientFor(provider).authorize(request)).authorizationCode;
    },
  };
}

/** The enum is the running Raycast's, so it may have more members than its type. */
function redirectMethodFor(wanted: string): OAuth.RedirectMethod {
  const method = Object.values(OAuth.RedirectMethod).find((known) => known === wanted);
  if (!method && wanted === METADATA_DOCUMENT.redirectMethod)
    throw new Error("This extension signs in in a way that needs Raycast 2. Update Raycast.");
  return method ?? OAuth.RedirectMethod.Web;
}
