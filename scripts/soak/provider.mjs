import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** The bridge takes a token for expired 10 seconds early, so each lasts for one. */
const LIFETIME_SECONDS = 11;

/** The token endpoint of the extension "signed". Each refresh token is good for one use. */
export class Provider {
  refreshes = 0;
  /** Refreshes with a token that was spent, at which a real provider would end the sign-in. */
  replays = 0;
  #latest = 0;

  async start(home) {
    const server = createServer(async (request, response) => {
      const form = new URLSearchParams(await text(request).catch(() => ""));
      response.setHeader("content-type", "application/json").end(JSON.stringify(this.#refresh(form)));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    home.onRemove(() => server.close().closeAllConnections());
    this.url = `http://127.0.0.1:${server.address().port}/token`;
    home.write(home.config("data", "signed", "tokens", "mock.json"), {
      version: 1,
      provider: { id: "mock", name: "Mock", redirectMethod: "web" },
      tokens: { accessToken: "access-token-0", refreshToken: "refresh-token-0", expiresIn: 1, updatedAt: 0 },
    });
    return this;
  }

  #refresh(form) {
    if (form.get("refresh_token") === `refresh-token-${this.#latest}`) this.refreshes++;
    else this.replays++;
    const latest = ++this.#latest;
    return {
      access_token: `access-token-${latest}`,
      refresh_token: `refresh-token-${latest}`,
      expires_in: LIFETIME_SECONDS,
    };
  }
}
