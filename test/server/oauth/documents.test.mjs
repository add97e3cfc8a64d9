import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { Documents } from "../../../src/server/oauth/documents";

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
    { host: PUBLIC, port: 443, path: "/client.json", headers: { Host: "app.example.test" } },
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
