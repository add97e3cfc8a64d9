import { getPreferenceValues, OAuth } from "@raycast/api";
import { getAccessToken, OAuthService } from "@raycast/utils";

const { server, personalToken } = getPreferenceValues<{ server: string; personalToken?: string }>();

export const tracker = new OAuthService({
  client: new OAuth.PKCEClient({
    redirectMethod: OAuth.RedirectMethod.Web,
    providerName: "Tracker",
    providerId: "tracker",
  }),
  clientId: "tracker",
  scope: "read write",
  authorizeUrl: `${server}/authorize`,
  tokenUrl: `${server}/token`,
  bodyEncoding: "url-encoded",
  personalAccessToken: personalToken,
});

export async function request<T>(path: string, body?: object): Promise<T> {
  const { token } = getAccessToken();
  const response = await fetch(`${server}/api/${path}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${token}` },
    body: JSON.stringify(body),
  });
  // Careless on purpose: the bridge has to keep the token out of the error.
  if (!response.ok) throw new Error(`Tracker answered ${response.status} to ${token}`);
  return JSON.parse(await response.text());
}
