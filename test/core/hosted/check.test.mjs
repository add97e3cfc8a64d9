import { freePort } from "../../../scripts/lib/home.mjs";
import { HostedClient, PUBLIC_URL } from "../../../scripts/lib/pairing.mjs";
import { checkPublicUrl } from "../../../src/core/hosted/check";
import { resolvePaths } from "../../../src/core/settings/paths";
import { expect, test } from "../../support/fixtures.mjs";
import { FUNNEL_HOST, installTailscale, serving } from "../../support/tailscale.mjs";

/** A fake resolver, and a tunnel to the server at `local` that goes wrong as a test says. */
function network(local, { addresses = ["93.184.215.14"], host, at, answer } = {}) {
  return {
    resolve: async () => (addresses.length > 0 ? addresses : Promise.reject({ code: "ENOTFOUND" })),
    async fetch(url, { method, body }) {
      const { pathname, host: asked } = new URL(url);
      if (at && pathname.includes(at)) return answer();
      const sent = { method, form: body && Object.fromEntries(body), headers: { host: host ?? asked } };
      const { status, headers, body: content } = await new HostedClient(local).send(pathname, sent);
      return new Response(JSON.stringify(content), { status, headers });
    },
  };
}

const linesOf = (verdicts) => verdicts.map(({ level, message }) => `${level} ${message}`).join("\n");
const failing = (code) => () => Promise.reject(new TypeError("fetch failed", { cause: { code } }));
const page = (status) => () => new Response("<html>Are you human?", { status });

test("the check names the step that fails", async ({ home }) => {
  const { url } = await home.serveHttp(["--public-url", PUBLIC_URL]);
  const server = { url: PUBLIC_URL, port: 7292, isServed: true };
  for (const [fault, expected] of [
    [{}, /^ok from this Mac/],
    [{ addresses: [] }, /^problem DNS: .*ENOTFOUND/],
    [{ addresses: ["192.168.1.2"] }, /^warning DNS: .*private/],
    [{ addresses: ["2606:2800::1"] }, /^warning DNS: .*IPv6/],
    [{ at: "/", answer: failing("ECONNREFUSED") }, /^problem connection: .*ECONNREFUSED/],
    [{ at: "/", answer: failing("CERT_HAS_EXPIRED") }, /^problem TLS: /],
    [{ at: "/", answer: page(502) }, /^problem tunnel: .*502/],
    [{ at: "/", answer: page(200) }, /^problem tunnel: /],
    [
      { at: "/mcp", answer: () => Response.redirect("https://other.test/mcp", 307) },
      /^problem challenge: it redirects/,
    ],
    [{ host: "localhost" }, /^problem challenge: /],
    [{ at: "protected-resource", answer: page(403) }, /^problem resource metadata: .*403/],
    [{ at: "authorization-server", answer: page(404) }, /^problem server metadata: /],
    [{ at: "/authorize", answer: page(404) }, /^problem consent page: /],
    [{ at: "/token", answer: page(415) }, /^problem token endpoint: .*415/],
    [
      { at: "/token", answer: () => Promise.reject(new DOMException("", "TimeoutError")) },
      /^problem token endpoint: no answer within 10/,
    ],
  ])
    expect(linesOf(await checkPublicUrl(resolvePaths(home.folder), server, network(url, fault)))).toMatch(expected);
});

test("a Funnel's name answers on this Mac even when it is off, so Tailscale is asked", async ({ home }) => {
  const server = { url: `https://${FUNNEL_HOST}`, port: 7292, isServed: true };
  const { url } = await home.serveHttp(["--public-url", server.url]);
  const tailscale = installTailscale(home);
  for (const [config, expected] of [
    [{}, /^problem Funnel: it is off$/],
    [serving(7292, { isPublic: false }), /^problem Funnel: it is not open/],
    [serving(7292), /^ok Funnel is on/],
  ]) {
    tailscale.set({ config });
    expect(
      linesOf(await checkPublicUrl(resolvePaths(home.folder), server, network(url, { addresses: ["100.100.1.1"] }))),
    ).toMatch(expected);
  }
});

test("doctor runs the check, warns of a port other than 443, and does not give the URL away", async ({ home }) => {
  const port = await freePort();
  const doctor = async () => {
    const { findings } = JSON.parse((await home.cli(["doctor", "--json"])).stdout);
    return linesOf(findings.filter(({ subject }) => subject === "Public URL"));
  };
  await home.cli(["start", "--port", String(port), "--public-url", `http://127.0.0.1:${port}`]);
  expect(await doctor()).toMatch(/^warning port: it is not 443.*\nwarning DNS: .*\nok /);

  await home.cli(["restart", "--public-url", `https://127.0.0.1:${port}`]);
  const lines = await doctor();
  expect([lines, lines.includes("127.0.0.1")]).toEqual([expect.stringContaining("\nproblem TLS: "), false]);
});
