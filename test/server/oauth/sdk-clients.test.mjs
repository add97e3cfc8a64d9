import * as current from "@modelcontextprotocol/client";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { freePort } from "../../../scripts/lib/home.mjs";
import { pairingCode } from "../../../scripts/lib/pairing.mjs";
import { expect, result, test, toolNames } from "../../support/fixtures.mjs";
import { clientNames, submitConsent } from "../../support/hosted.mjs";

const INFO = { name: "scratch", version: "1" };
const ERAS = {
  "2025-11-25": {
    Transport: StreamableHTTPClientTransport,
    newClient: () => new Client(INFO),
    finish: (transport, answer) => transport.finishAuth(answer.get("code")),
  },
  "2026-07-28": {
    Transport: current.StreamableHTTPClientTransport,
    newClient: () => new current.Client(INFO, { versionNegotiation: { mode: { pin: "2026-07-28" } } }),
    // It checks `iss` too.
    finish: (transport, answer) => transport.finishAuth(answer),
  },
};
const IDENTITIES = {
  "Notes AI": undefined,
  "Claude Code": "https://claude.ai/oauth/claude-code-client-metadata",
};
const CASES = Object.keys(ERAS).flatMap((era) => Object.keys(IDENTITIES).map((name) => [era, name]));

/** Keeps in `saved` what the SDK hands it. Without a document's URL, the SDK registers. */
function provider(clientMetadataUrl) {
  const saved = {};
  const redirectUrl = "http://127.0.0.1:1/callback";
  const slot = (name) => ({
    [name]: () => saved[name],
    [`save${name[0].toUpperCase()}${name.slice(1)}`]: (value) => void (saved[name] = value),
  });
  return {
    saved,
    redirectUrl,
    clientMetadataUrl,
    clientMetadata: { client_name: "Notes AI", redirect_uris: [redirectUrl] },
    ...Object.assign(...["clientInformation", "tokens", "codeVerifier", "discoveryState"].map(slot)),
    redirectToAuthorization: (url) => void (saved.page = url),
    invalidateCredentials: () => void delete saved.tokens,
  };
}

test.for(CASES)("the official client of %s pairs as %s, refreshes and is removed", async ([era, name], { home }) => {
  const { Transport, newClient, finish } = ERAS[era];
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  home.invent("a", { one: () => 1 }).invent("b", { two: () => 2 });
  await home.serveHttp([`--port=${port}`, "--public-url", origin]);
  const authProvider = provider(IDENTITIES[name]);
  const { saved } = authProvider;
  const newTransport = () => new Transport(new URL("/mcp", origin), { authProvider });

  const refused = newTransport();
  await expect(newClient().connect(refused)).rejects.toThrow(/unauthorized/i);
  const back = await submitConsent(saved.page, await pairingCode(home, ["--only", "a"]));
  await finish(refused, back.searchParams);

  const [client, transport] = [newClient(), newTransport()];
  home.onRemove(() => client.close());
  await client.connect(transport);
  expect([transport.protocolVersion, await toolNames(client), await clientNames(home)]).toEqual([
    era,
    ["a", "read_result"],
    [name],
  ]);

  const first = saved.tokens;
  await fetch(`${origin}/revoke`, { method: "POST", body: new URLSearchParams({ token: first.access_token }) });
  expect(await result(client, "a/one")).toBe(1);
  expect(saved.tokens.refresh_token).not.toBe(first.refresh_token);

  delete saved.page;
  await home.cli(["clients", "remove", name]);
  await expect(client.callTool({ name: "a", arguments: { tool_name: "one" } })).rejects.toThrow(/unauthorized/i);
  expect(saved.page.pathname).toBe("/authorize");
});
