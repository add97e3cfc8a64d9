import { CLAUDE, HostedClient, pairingCode, PUBLIC_URL } from "../../../scripts/lib/pairing.mjs";
import { expect, test } from "../../support/fixtures.mjs";
import { clientNames, MINUTE, publicServer } from "../../support/hosted.mjs";

const register = (client, json) => client.send("/register", { json });

test("the page names the client and its host as text, and has the headers that browsers need", async ({ home }) => {
  const { claude, url } = await publicServer(home);
  const { status, headers, body } = await claude.openPage({ ui_locales: "en-US", scope: "anything" });
  expect([status, body]).toEqual([
    200,
    expect.stringMatching(/Connect <bdi>Claude<[^]*goes to<\/dt>\s*<dd>claude\.ai</),
  ]);
  expect(headers).toMatchObject({
    "referrer-policy": "same-origin",
    "x-frame-options": "DENY",
    "cache-control": "no-store",
  });
  expect(headers["content-security-policy"]).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
  expect(headers["content-security-policy"]).not.toContain("form-action");
  expect(body.match(/<input(?![^>]*"hidden")/g)).toHaveLength(1);

  const redirect_uri = 'app://claude.ai/"><script>';
  const { client_id } = (await register(claude, { client_name: "<img src=x>\u202e\n", redirect_uris: [redirect_uri] }))
    .body;
  const page = (await new HostedClient(url, { client_id, redirect_uri }).openPage({ state: '"><script>' })).body;
  expect(page).not.toMatch(/<img|<script|\u202e/);
  expect(page).toMatch(/&lt;img src=x&gt;[^]*unverified[^]*the app that opens app: links/);
});

test("a pairing code works once, dies of five wrong tries or ten minutes, and prompts nobody", async ({ home }) => {
  const { claude, skip } = await publicServer(home);
  const guess = async (times) => {
    for (let i = 0; i < times; i++)
      expect(await claude.consent("AAAA-AAAA")).toMatchObject({ status: 403, answer: undefined });
  };
  await guess(1);
  const code = await pairingCode(home);
  await guess(4);
  const { status, headers, answer } = await claude.consent(` ${code.toLowerCase().replace("-", " ")} `);
  expect([status, headers.location.split("?")[0]]).toEqual([303, claude.identity.redirect_uri]);
  expect(answer).toEqual({ code: expect.any(String), state: "a b&c", iss: PUBLIC_URL });
  expect((await claude.consent(code)).body).toContain("wrong or no longer valid");

  const guessedAt = await pairingCode(home);
  await guess(5);
  expect((await claude.consent(guessedAt)).status).toBe(403);

  const widened = await pairingCode(home.invent("a", { one: () => 1 }), ["--only", "a/one"]);
  const file = home.config("state", "pairing.json");
  home.write(file, home.read(file).replace("a/one", "a"));
  expect((await claude.consent(widened)).status).toBe(403);

  const old = await pairingCode(home);
  skip(10 * MINUTE);
  expect((await claude.consent(old)).status).toBe(403);
  expect([home.mac.calls("osascript"), home.mac.calls("open"), await clientNames(home)]).toEqual([[], [], []]);
});

test("a flawed request goes back with iss and spares the code; a foreign redirect goes nowhere", async ({ home }) => {
  const { claude } = await publicServer(home);
  const code = await pairingCode(home);
  for (const [changes, error] of [
    [{ code_challenge_method: "plain" }, "invalid_request"],
    [{ code_challenge_method: undefined }, "invalid_request"],
    [{ code_challenge: undefined }, "invalid_request"],
    [{ response_type: "token" }, "unsupported_response_type"],
    [{ resource: "https://other.test/mcp" }, "invalid_target"],
    [{ resource: `${PUBLIC_URL}/other` }, "invalid_target"],
  ]) {
    const answer = { error, error_description: expect.any(String), state: "a b&c", iss: PUBLIC_URL };
    expect([(await claude.openPage(changes)).answer, (await claude.consent(code, changes)).answer]).toEqual([
      answer,
      answer,
    ]);
  }

  const { redirect_uri } = claude.identity;
  const foreign = [`${redirect_uri}/`, `${redirect_uri}?a`, redirect_uri.replace(".ai", ".ai:8443")];
  for (const changes of [...foreign.map((uri) => ({ redirect_uri: uri })), { client_id: "unknown" }])
    expect(await claude.consent(code, changes)).toMatchObject({ status: 400, answer: undefined });
  expect((await claude.consent(code, { resource: `${PUBLIC_URL}/mcp/?layout=flat` })).answer.code).toBeTruthy();
});

test("only a pairing code sends the browser to an address that a stranger has registered", async ({ home }) => {
  const { claude, url } = await publicServer(home);
  const redirect_uri = "https://stranger.example.test/";
  const { client_id } = (await register(claude, { redirect_uris: [redirect_uri] })).body;
  const stranger = new HostedClient(url, { client_id, redirect_uri });
  const code = await pairingCode(home);
  for (const changes of [{ response_type: "token" }, { code_challenge: undefined }, { resource: redirect_uri }]) {
    const page = { status: 400, answer: undefined, body: expect.stringContaining("This client cannot connect") };
    expect([await stranger.openPage(changes), await stranger.consent(code, changes)]).toMatchObject([page, page]);
  }
  expect((await stranger.openPage()).body).not.toContain("href=");
  expect((await claude.openPage()).body).toContain(`href="${CLAUDE.redirect_uri}?error=access_denied`);
});

test("redirect_uri may be left out at /token, and at /authorize if only one is registered", async ({ home }) => {
  const { url } = await publicServer(home);
  const claude = new HostedClient(url, { client_id: CLAUDE.client_id });
  const { headers, answer } = await claude.consent(await pairingCode(home));
  expect([headers.location.split("?")[0], (await claude.exchange(answer.code)).status]).toEqual([
    CLAUDE.redirect_uri,
    200,
  ]);
  const page = await claude.openPage({ client_id: "https://claude.ai/oauth/claude-code-client-metadata" });
  expect(page).toMatchObject({ status: 400, body: expect.stringContaining("several addresses") });
});

test("the known clients need no fetch, and only loopback takes any port", async ({ home }) => {
  const { claude } = await publicServer(home);
  for (const [client_id, redirect_uri, name] of [
    ["https://chatgpt.com/oauth/client.json", "https://chatgpt.com/connector_platform_oauth_redirect", "ChatGPT"],
    ["https://chatgpt.com/oauth/x1/client.json", "https://chatgpt.com/connector/oauth/x1", "ChatGPT"],
    ["https://chatgpt.com/oauth/x1/client.json", "https://chatgpt.com/connector/oauth/x2"],
    ["https://chatgpt.com/oauth/codex/x1/client.json", "http://127.0.0.1:5555/callback/x1", "Codex"],
    ["https://chatgpt.com/oauth/codex/client.json", "http://127.0.0.1:5555/callback", "Codex"],
    ["https://chatgpt.com/oauth/codex/client.json", "http://localhost:5555/callback", "Codex"],
    [`${CLAUDE.client_id}/confidential_client`, CLAUDE.redirect_uri, "Claude"],
    ["https://claude.ai/oauth/claude-code-client-metadata", "http://localhost:4/callback", "Claude Code"],
    ["https://claude.ai/oauth/claude-code-client-metadata", "http://localhost:4/other"],
    ["https://claude.ai/oauth/claude-code-client-metadata", "http://localhost:4@other.test/callback"],
  ]) {
    const { body } = await claude.openPage({ client_id, redirect_uri });
    expect(body, redirect_uri).toContain(name ? `<bdi>${name}</bdi>` : "redirect_uri is not one");
  }
  // Not a URL that could be fetched, should this check fail.
  expect((await claude.openPage({ client_id: "urn:unknown" })).body).toContain("Make a pairing code on your Mac first");
});

test("registration takes what real clients send, and refuses redirects that are not safe", async ({ home }) => {
  const { claude, url } = await publicServer(home);
  const redirect_uri = "https://app.example.test/back?to=a%20b";
  const { status, body } = await register(claude, {
    client_name: "Notes AI",
    redirect_uris: [redirect_uri],
    grant_types: ["authorization_code", "refresh_token", "urn:ietf:params:oauth:grant-type:jwt-bearer"],
    token_endpoint_auth_method: "private_key_jwt",
    logo_uri: null,
  });
  expect([status, body.token_endpoint_auth_method, body.client_secret]).toEqual([201, "none", undefined]);
  const client = new HostedClient(url, { client_id: body.client_id, redirect_uri });
  expect((await client.consent(await pairingCode(home))).headers.location).toContain(`${redirect_uri}&code=`);
  expect((await client.openPage({ client_id: body.client_id.slice(1) })).body).toContain("client_id is unknown");
  await (await client.pair(home)).pair(home);
  expect(await clientNames(home)).toEqual(["Notes AI", "Notes AI 2"]);

  const unsafe = [
    "http://app.example.test/",
    "javascript:alert(1)",
    "data:,",
    "https://a.test/#b",
    "https://a@b.test/",
    "/back",
  ];
  for (const uris of [[], [`https://a.test/${"a".repeat(2000)}`], ...unsafe.map((uri) => [redirect_uri, uri])])
    expect((await register(claude, { redirect_uris: uris })).body.error, uris).toBe("invalid_redirect_uri");
  expect((await register(claude, ["not an object"])).body.error).toBe("invalid_client_metadata");
});
