import { once } from "node:events";
import { statSync } from "node:fs";
import { request } from "node:http";
import fc from "fast-check";
import { HostedClient, pairingCode, PUBLIC_URL } from "../../../scripts/lib/pairing.mjs";
import { Throttle } from "../../../src/server/oauth/throttle";
import { expect, filesIn, SEEDED, test } from "../../support/fixtures.mjs";
import { statusWith } from "../../support/hosted.mjs";

test("ten thousand registrations and guesses write nothing, and keep no client out", async ({ home }) => {
  const url = await home.start(["--public-url", PUBLIC_URL]);
  const stranger = new HostedClient(url);
  const redirect_uri = "https://app.example.test/back";
  const register = (headers) => stranger.send("/register", { json: { redirect_uris: [redirect_uri] }, headers });
  const paired = await new HostedClient(url, { client_id: (await register()).body.client_id, redirect_uri }).pair(home);
  const sizes = () =>
    filesIn(home.config())
      .filter((file) => !file.includes(".cache"))
      .map((file) => [file, statSync(file).size]);
  const before = sizes();

  const kinds = [
    register,
    () => stranger.consent("AAAA-AAAA"),
    () => stranger.refresh("guess"),
    () => stranger.openPage(),
  ];
  const statuses = new Set();
  const flood = async (send) => {
    for (let i = 0; i < 1250; i++) statuses.add((await send()).status);
  };
  await Promise.all([...kinds, ...kinds].map(flood));
  expect([[...statuses].sort(), sizes()]).toEqual([[200, 201, 400, 403, 429], before]);

  const code = await pairingCode(home);
  while ((await register()).status !== 429);
  expect([(await paired.refresh()).status, await statusWith(paired)]).toEqual([200, 200]);
  expect((await paired.exchange((await paired.consent(code)).answer.code)).status).toBe(200);
  expect((await register({ "x-forwarded-for": "192.0.2.7" })).status).toBe(201);
});

test("a body that is too large, too slow or of the wrong kind is refused", async ({ home }) => {
  const { url } = await home.serveHttp(["--public-url", PUBLIC_URL]);
  const stranger = new HostedClient(url);
  const slow = request(new URL("/token", url), { method: "POST", headers: { host: "bridge.example.test" } });
  const answered = once(
    slow.on("error", () => {}),
    "response",
  );
  slow.write("grant_type=");

  for (const path of ["/register", "/token", "/revoke", "/authorize"])
    expect((await stranger.send(path, { form: { token: "a".repeat(17_000) } })).status, path).toBe(413);
  expect((await stranger.send("/token", { json: {} })).body.error_description).toContain("x-www-form-urlencoded");
  expect((await stranger.send("/token")).headers.allow).toBe("POST");
  expect((await stranger.send("/authorize?state=1&state=2")).body).toContain("sent twice");

  const [response] = await answered;
  expect(response.statusCode).toBe(408);
  await once(response.socket, "close");
});

test("an address gets ten requests a second, and made-up addresses a hundred between them", () => {
  const admittedInAMinute = (addressOf) => {
    const throttle = new Throttle();
    const from = (ms) => ({ headers: { "x-forwarded-for": `${ms}, ${addressOf(ms)}` }, socket: {} });
    return Array.from({ length: 60_001 }).filter((_, ms) => throttle.admits(from(ms), ms)).length;
  };
  expect([admittedInAMinute(() => "192.0.2.7"), admittedInAMinute(String)]).toEqual([660, 6600]);
});

test("no malformed request is a failure of the server's, which would let a stranger write to its log", async ({
  home,
}) => {
  const { url } = await home.serveHttp(["--public-url", PUBLIC_URL]);
  const stranger = new HostedClient(url);
  const names =
    "client_id client_assertion code code_verifier grant_type redirect_uri refresh_token resource state token";
  const values = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("", "..", "a.bnVsbA.b", "password", "__proto__"),
  );
  const changes = fc.dictionary(fc.constantFrom(...names.split(" ")), values, { maxKeys: 3 });
  const send = fc.constantFrom(
    (change) => stranger.openPage(change),
    (change) => stranger.consent("guess", change),
    (change) => stranger.exchange("guess", change),
    (change) => stranger.refresh("guess", change),
    (form) => stranger.send("/revoke", { form }),
    (change) =>
      stranger.send("/register", { json: { client_name: change.state, redirect_uris: Object.values(change) } }),
  );
  // No pairing code is open, so no client_id can cause a fetch.
  await fc.assert(
    fc.asyncProperty(send, changes, async (ask, change) => (await ask(change)).status < 500),
    SEEDED,
  );
});
