import { existsSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { CLAUDE, HostedClient, pairingCode } from "../../scripts/lib/pairing.mjs";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { expect, mockServer, result, test } from "../support/fixtures.mjs";
import { clientNames } from "../support/hosted.mjs";
import { DRIVERS } from "./drivers.mjs";
import { runClient } from "./installed.mjs";
import { mockModel } from "./model.mjs";
import { serveThroughTunnel } from "./tunnel.mjs";

const SCREENSHOTS = join(ROOT, ".cache", "screenshots");
const BROWSERS = [process.env.CHROMIUM, "/usr/bin/chromium", "/Applications/Chromium.app/Contents/MacOS/Chromium"];

/** A page in a browser of a phone's size. `complaints` has what the browser blocked. */
async function phone(home, options) {
  const executablePath = BROWSERS.find((file) => file && existsSync(file));
  if (!executablePath) throw new Error("This test needs Chromium. Install it, or set CHROMIUM to its program.");
  const browser = await chromium.launch({ executablePath, env: { HOME: home.folder } });
  home.onRemove(() => browser.close());
  const screen = { viewport: { width: 375, height: 667 }, deviceScaleFactor: 2, isMobile: true };
  const page = await browser.newPage({ ...screen, ignoreHTTPSErrors: true, ...options });
  const complaints = [];
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && complaints.push(message.text()));
  return { page, complaints };
}

async function enterCode(page, code) {
  await page.getByLabel("Pairing code").fill(code);
  await page.getByRole("button", { name: "Connect" }).click();
}

async function registered(local, origin, client_name, redirect_uri) {
  const json = { client_name, redirect_uris: [redirect_uri] };
  const { client_id } = (await new HostedClient(local, {}, origin).send("/register", { json })).body;
  return new HostedClient(local, { client_id, redirect_uri }, origin);
}

test("without scripts, a browser takes a wrong code, Cancel, and then the whole way in", async ({ home }) => {
  const { origin, local } = await serveThroughTunnel(home.invent("a", { one: () => 1 }));
  // Like Claude's, the callback sends the browser on to yet another origin.
  const app = await mockServer(home, () => "Connected");
  const callback = await mockServer(home, () => Response.redirect(app.url, 302));
  const client = await registered(local, origin, "Notes AI", `${callback.url}/back`);
  const { page, complaints } = await phone(home, { javaScriptEnabled: false });
  const code = await pairingCode(home);

  await page.goto(client.pageUrl({ ui_locales: "de" }));
  await page.getByRole("link", { name: "Cancel" }).click();
  await page.waitForURL(app.url);
  await page.goto(client.pageUrl());
  await enterCode(page, "AAAA-AAAA");
  expect(await page.getByRole("alert").textContent()).toContain("wrong or no longer valid");
  await enterCode(page, code.toLowerCase());
  await page.waitForURL(app.url);

  const [cancelled, approved] = callback.requests;
  expect(cancelled.query).toEqual({ error: "access_denied", state: "a b&c", iss: origin });
  expect(approved).toMatchObject({ method: "GET", body: "", query: { state: "a b&c", iss: origin } });
  expect([approved.headers.referer, complaints]).toEqual([undefined, []]);
  await client.exchange(approved.query.code);
  expect(await result(await home.http(local, { headers: client.headers }), "a/one")).toBe(1);
});

test("the page fits a phone in light and dark, loads nothing, keeps a name text and cannot be framed", async ({
  home,
}) => {
  const { origin, local } = await serveThroughTunnel(home);
  const { page, complaints } = await phone(home);
  const loaded = [];
  page.on("request", (request) => loaded.push(request.resourceType()));
  const name = `<img src=x>${"W".repeat(29)}`;
  const odd = await registered(local, origin, name, `https://claude.ai.${"long-".repeat(10)}name.example.test/back`);
  const claude = new HostedClient(local, CLAUDE, origin);

  const backgrounds = new Set();
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    for (const [shot, show] of Object.entries({
      consent: () => page.goto(claude.pageUrl()),
      wrong: () => enterCode(page, "AAAA-AAAA").then(() => page.getByRole("alert").waitFor()),
      problem: () => page.goto(claude.pageUrl({ client_id: "unknown" })),
      odd: () => page.goto(odd.pageUrl()),
    })) {
      await show();
      await page.screenshot({ path: join(SCREENSHOTS, `${shot}-${colorScheme}.png`), fullPage: true });
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
      backgrounds.add(await page.evaluate("getComputedStyle(document.body).backgroundColor"));
    }
  }
  expect([backgrounds.size, complaints, new Set(loaded)]).toEqual([2, [], new Set(["document"])]);
  expect(await page.getByRole("heading").textContent()).toBe(`Connect ${name}?`);

  const html = { headers: { "content-type": "text/html" } };
  const framer = await mockServer(home, () => new Response(`<iframe src="${claude.pageUrl()}"></iframe>`, html));
  await page.goto(framer.url);
  expect([await page.frames()[1].getByLabel("Pairing code").count(), complaints.join()]).toEqual([
    0,
    expect.stringContaining("frame-ancestors"),
  ]);
});

test.for(["cimd", "dcr"])(
  "`codex mcp login` pairs by %s, and its model calls a tool",
  async (registration, { home }) => {
    const { origin, authority, requests } = await serveThroughTunnel(home.invent("a", { one: () => "Reached" }));
    const driver = DRIVERS.codex;
    const settings = `mcp_oauth_credentials_store = "file"\n[mcp_servers.raycast]\nurl = "${origin}/mcp"\n`;
    home.write(home.path(driver.file), settings);

    const login = runClient(
      home,
      "codex",
      ["mcp", "login", "raycast", "--no-browser", "--oauth-client-registration", registration],
      { CODEX_CA_CERTIFICATE: authority },
      { stdin: "pipe" },
    );
    let printed = "";
    login.all.on("data", (text) => (printed += text));
    await expect.poll(() => printed).toMatch(/\/authorize\?\S+\s/);
    const { page } = await phone(home);
    await page.goto(/https:\S+\/authorize\?\S+/.exec(printed)[0]);
    await enterCode(page, await pairingCode(home));
    const { exitCode, all } = await login;
    expect([exitCode, await clientNames(home)], all).toEqual([0, ["Codex"]]);
    expect(requests.includes("POST /register 201")).toBe(registration === "dcr");

    home.write(home.path(driver.file), driver.settings + settings);
    const { url, seen } = await mockModel(home, driver.dialect, { one: () => driver.call("a", "one") });
    const run = await driver.run(home, url, { CODEX_CA_CERTIFICATE: authority });
    expect(seen.results.one?.text, run.all).toMatch(/^Reached$/m);
  },
);

test("doctor passes through the tunnel, once its certificate is trusted", async ({ home }) => {
  const { authority } = await serveThroughTunnel(home);
  expect((await home.cli(["doctor"])).stdout).toContain("✗ Public URL: TLS: ");
  expect((await home.cli(["doctor"], { env: { NODE_EXTRA_CA_CERTS: authority } })).stdout).toContain("✓ Public URL: ");
});
