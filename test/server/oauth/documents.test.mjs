import { Readable } from "node:stream";
import { openPairing } from "../../../src/core/hosted/pairing";
import { resolvePaths } from "../../../src/core/settings/paths";
import { Consents } from "../../../src/server/oauth/consent";
import { Documents } from "../../../src/server/oauth/documents";
import { Grants } from "../../../src/server/oauth/grants";
import { expect, test } from "../../support/fixtures.mjs";

const ID = "https://app.example.test/client.json";
const PUBLIC = "93.184.215.14";
const DOCUMENT = { client_id: ID, client_name: "App", redirect_uris: ["https://app.example.test/back"] };

/** The resolver and the connection are both fakes, so nothing is looked up or connected to, whatever the guard does. */
function fake({ addresses = [PUBLIC], body = [JSON.stringify(DOCUMENT)], statusCode = 200, timeoutMs, resolve } = {}) {
  const [lookups, requests] = [[], []];
  const network = {
    resolve: async (host) => (lookups.push(host), resolve?.() ?? addresses),
    async get(options) {
      requests.push(options);
      return Object.assign(Readable.from(body, { objectMode: false }), { statusCode, headers: { location: ID } });
    },
  };
  const documents = new Documents(network, timeoutMs);
  return { fetch: (id = ID) => documents.fetch(id), lookups, requests };
}

test("a document is fetched from the address that was checked, and may list more than is used", async () => {
  const extras = {
    grant_types: ["authorization_code", "urn:ietf:params:oauth:grant-type:jwt-bearer"],
    token_endpoint_auth_method: "private_key_jwt",
    token_endpoint_auth_methods_supported: ["none", "private_key_jwt"],
  };
  const { fetch, lookups, requests } = fake({
    addresses: ["2606:2800::1", PUBLIC],
    body: [JSON.stringify({ ...DOCUMENT, ...extras })],
  });
  expect(await fetch()).toEqual({ name: "App", redirectUris: DOCUMENT.redirect_uris });
  expect(lookups).toEqual(["app.example.test"]);
  expect(requests).toMatchObject([
    {
      host: PUBLIC,
      servername: "app.example.test",
      port: 443,
      path: "/client.json",
      headers: { Host: "app.example.test" },
    },
  ]);
});

test.for(
  `127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.0.1 100.100.1.1 198.18.0.1 224.0.0.1 255.255.255.255
   ::1 :: fe80::1 fd7a:115c::1 ff02::1 ::ffff:a00:1 ::a00:1 64:ff9b::a00:1 2002:a00:1::1`.split(/\s+/),
)("%s is refused, as a name's only address, as one of several and in the URL", async (address) => {
  const literal = `https://${address.includes(":") ? `[${address}]` : address}/client.json`;
  for (const [addresses, id] of [[[address]], [[PUBLIC, address]], [[PUBLIC], literal]]) {
    const { fetch, requests } = fake({ addresses });
    await expect(fetch(id)).rejects.toThrow("not on the public internet");
    expect(requests).toEqual([]);
  }
});

test("a URL that is not plain HTTPS, or names the local network, is not even looked up", async () => {
  const { fetch, lookups, requests } = fake();
  const hosts = ["localhost", "printer", "nas.local", "a.internal", "2130706433", "0x7f.1", "user:pw@app.example.test"];
  const odd = [
    ID.replace("https", "http"),
    `${ID}#a`,
    "https://app.example.test/",
    "https://app.example.test/a/../b",
    "file:///a",
  ];
  for (const id of [...odd, ...hosts.map((host) => `https://${host}/client.json`)])
    await expect(fetch(id), id).rejects.toThrow(/must use HTTPS|not on the public internet/);
  expect([lookups, requests]).toEqual([[], []]);
});

test("a redirect, an endless or slow answer, and another's document are refused", async () => {
  const never = () => new Promise(() => {});
  const endless = function* () {
    for (;;) yield " ".repeat(1000);
  };
  const stalling = async function* () {
    yield "{";
    await never();
  };
  for (const [setup, reason] of [
    [{ statusCode: 302 }, "answered 302"],
    [{ body: endless() }, "too large"],
    [{ body: stalling(), timeoutMs: 20 }, "too long"],
    [{ resolve: never, timeoutMs: 20 }, "too long"],
    [{ body: ["<html>"] }, "must be JSON"],
    [{ body: [JSON.stringify({ ...DOCUMENT, client_id: `${ID}2` })] }, "its own URL"],
  ]) {
    const { fetch, requests } = fake(setup);
    await expect(fetch()).rejects.toThrow(reason);
    expect(requests.length).toBeLessThan(2);
  }

  const stuck = fake({ resolve: never, timeoutMs: 20 });
  await Promise.allSettled(Array.from({ length: 10 }, () => stuck.fetch()));
  expect(stuck.lookups).toHaveLength(2);
});

test("an unknown document is fetched only while the owner is pairing, and then lets its client in", async ({
  home,
}) => {
  const [paths, origin, documents] = [resolvePaths(home.folder), "https://bridge.example.test", fake()];
  const grants = new Grants(paths, origin, () => {});
  const request = new URLSearchParams({
    client_id: ID,
    redirect_uri: DOCUMENT.redirect_uris[0],
    response_type: "code",
    code_challenge: "a".repeat(43),
    code_challenge_method: "S256",
  });
  const visit = async (typed) => {
    let sent;
    const response = { writeHead: (_status, headers) => ({ end: (body) => (sent = body ?? headers.Location) }) };
    await new Consents(paths, origin, grants, documents).serve(request, typed, response, () => {});
    return sent;
  };
  await expect(visit()).rejects.toThrow("Make a pairing code on your Mac first");
  expect(documents.lookups).toEqual([]);

  const { code } = openPairing(paths, ["a"]);
  expect(await visit()).toMatch(/<bdi>App<[^]*comes from<\/dt>\s*<dd>app\.example\.test</);
  const granted = new URL(await visit(code)).searchParams.get("code");
  expect(grants.withCode(granted)).toMatchObject({ applicationId: ID, name: "App", share: ["a"] });
});
