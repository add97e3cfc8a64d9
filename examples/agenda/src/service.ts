import { getPreferenceValues, OAuth } from "@raycast/api";

export const { server } = getPreferenceValues<{ server: string }>();

export class Service {
  private readonly client: OAuth.PKCEClient;

  constructor(
    private readonly id: string,
    providerName: string,
  ) {
    this.client = new OAuth.PKCEClient({ redirectMethod: OAuth.RedirectMethod.App, providerName, providerId: id });
  }

  async request(path: string, method = "GET"): Promise<string> {
    const headers = { Authorization: `Bearer ${await this.accessToken()}` };
    return (await fetch(`${server}/api/${path}`, { method, headers })).text();
  }

  private async accessToken(): Promise<string> {
    const tokens = await this.client.getTokens();
    if (tokens?.refreshToken && tokens.isExpired()) {
      return this.exchange({ grant_type: "refresh_token", refresh_token: tokens.refreshToken });
    }
    if (tokens) return tokens.accessToken;

    const request = await this.client.authorizationRequest({
      endpoint: `${server}/authorize`,
      clientId: this.id,
      scope: this.id,
    });
    const { authorizationCode: code } = await this.client.authorize(request);
    return this.exchange({
      grant_type: "authorization_code",
      code,
      code_verifier: request.codeVerifier,
      redirect_uri: request.redirectURI,
    });
  }

  private async exchange(grant: Record<string, string>): Promise<string> {
    const response = await fetch(`${server}/token`, {
      method: "POST",
      body: new URLSearchParams({ client_id: this.id, ...grant }),
    });
    if (!response.ok) throw new Error(`The token request failed with ${response.status}.`);
    const tokens: OAuth.TokenResponse = JSON.parse(await response.text());
    // Not awaited, as in many extensions.
    void this.client.setTokens(tokens);
    return tokens.access_token;
  }
}

export const calendar = new Service("calendar", "Calendar");
export const mail = new Service("mail", "Mail");
