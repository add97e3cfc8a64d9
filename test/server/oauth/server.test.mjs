import { CLAUDE, HostedClient, PUBLIC_URL } from "../../../scripts/lib/pairing.mjs";
import { expect, test } from "../../support/fixtures.mjs";
import { publicServer, statusWith } from "../../support/hosted.mjs";
import { initialize, rawClient } from "../../support/raw-http.mjs";

const RESOURCE = "/.well-known/oauth-protected-resource";
const SERVER = "/.well-known/oauth-authorization-server";

test("the public host points from a 401 to both documents, and never redirects", async ({ home }) => {
  const { claude } = await publicServer(home);
  for (const path of ["/mcp", "/mcp/", "/mcp?layout=flat"]) {
    const { status, headers } = await claude.send(path, { json: initialize() });
    expect([status, headers["www-authenticate"]]).toEqual([
      401,
      `Bearer resource_metadata="${PUBLIC_URL}${RESOURCE}/mcp"`,
    ]);
  }
  const stale = await claude.send("/mcp", { headers: { authorization: "Bearer rba_stale" } });
  expect([stale.headers["www-authenticate"], stale.body.error.message]).toEqual([
    expect.stringMatching(/resource_metadata=.*error="invalid_token"/),
    expect.stringContaining("Refresh it"),
  ]);

  const lies = { "x-forwarded-host": "other.test", "x-forwarded-proto": "http" };
  for (const path of [RESOURCE, `${RESOURCE}/mcp`]) {
    const { body } = await claude.send(path, { headers: lies });
    expect(body).toMatchObject({ resource: `${PUBLIC_URL}/mcp`, authorization_servers: [PUBLIC_URL] });
  }
  expect((await claude.send(SERVER, { headers: lies })).body).toMatchObject({
    issuer: PUBLIC_URL,
    authorization_endpoint: `${PUBLIC_URL}/authorize`,
    token_endpoint: `${PUBLIC_URL}/token`,
    code_challenge_methods_supported: ["S256"],
    token_endpoint_auth_methods_supported: ["none"],
    client_id_metadata_document_supported: true,
    authorization_response_iss_parameter_supported: true,
  });
  expect(await statusWith(claude, home.key)).toBe(200);
});

test("other hosts, and a server without a public URL, show no sign of OAuth", async ({ home }) => {
  const [{ claude }, plain] = await Promise.all([publicServer(home), home.serveHttp()]);
  const asked = [
    [claude, { host: "127.0.0.1", "x-forwarded-host": "bridge.example.test" }],
    [claude, { host: "bridge.example.test:7292" }],
    [new HostedClient(plain.url), { host: "127.0.0.1" }],
  ];
  for (const [client, headers] of asked) {
    for (const path of [RESOURCE, SERVER, "/authorize", "/token", "/register", "/revoke"])
      expect((await client.send(path, { headers })).status, path).toBe(404);
    const refused = await client.send("/mcp", { headers });
    expect([refused.status, refused.headers["www-authenticate"]]).toEqual([401, 'Bearer realm="raybridge"']);
  }
  expect((await new HostedClient(plain.url, CLAUDE).send(SERVER)).status).toBe(403);
});

test("/health gives outsiders no counts, whatever Host they send", async ({ home }) => {
  const { claude } = await publicServer(home.invent("a", { one: () => 1 }).invent("b", { two: () => 2 }));
  const health = async (headers) => (await claude.send("/health", { headers })).body;
  const counts = { status: "ok", sessions: 0, extensions: 2, tools: 2 };
  await claude.pair(home, ["--only", "a"]);
  for (const headers of [
    {},
    { authorization: "Bearer wrong" },
    { host: "bridge.example.test:1" },
    { host: "localhost", "tailscale-funnel-request": "?1" },
    { host: "127.0.0.1", "x-forwarded-for": "127.0.0.1" },
  ])
    expect(await health(headers)).toEqual({ status: "ok" });
  expect(await health({ authorization: `Bearer ${home.key}` })).toEqual(counts);
  expect(await health({ host: "127.0.0.1" })).toEqual(counts);
  expect(await health(claude.headers)).toMatchObject({ extensions: 1, tools: 1 });
});

test("--no-auth never goes with a public URL, in any order, nor serves a Funnel", async ({ home }) => {
  const refused = { failed: true, stderr: expect.stringContaining("--no-auth cannot go with a public URL") };
  expect(await home.cli(["serve", "--http", "--no-auth", "--public-url", PUBLIC_URL])).toMatchObject(refused);
  const url = await home.start(["--no-auth"]);
  expect(await home.cli(["restart", "--public-url", PUBLIC_URL])).toMatchObject(refused);
  const funnelled = await rawClient(url).send(initialize(), { headers: { "tailscale-funnel-request": "?1" } });
  expect([funnelled.status, funnelled.body.error.message]).toEqual([403, expect.stringContaining("Funnel")]);

  await home.cli(["stop"]);
  await home.start(["--public-url", PUBLIC_URL]);
  expect(await home.cli(["start", "--no-auth"])).toMatchObject(refused);
});
