import { pathToFileURL } from "node:url";
import { HostedClient, PUBLIC_URL } from "../../scripts/lib/pairing.mjs";
import { initialize } from "./raw-http.mjs";

export const MINUTE = 60_000;

/** A server with a public URL, whose clock `skip` moves ahead. `home.cli` keeps the real time. */
export async function publicServer(home) {
  const [offset, preload] = [home.path("clock"), home.path("clock.mjs")];
  let skipped = 0;
  const skip = (ms) => home.write(offset, String((skipped += ms)));
  skip(0);
  home.write(
    preload,
    `import { readFileSync } from "node:fs";
     const now = Date.now;
     Date.now = () => now() + Number(readFileSync(${JSON.stringify(offset)}, "utf8"));`,
  );
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(preload)}` };
  const { server, url } = await home.serveHttp(["--public-url", PUBLIC_URL], { env });
  return { server, url, skip, claude: new HostedClient(url) };
}

/** What /mcp answers to a bearer of `token`. */
export async function statusWith(hosted, token = hosted.tokens.access_token) {
  return (await hosted.send("/mcp", { json: initialize(), headers: { authorization: `Bearer ${token}` } })).status;
}

export async function clientNames(home) {
  const { clients } = JSON.parse((await home.cli(["clients", "--json"])).stdout);
  return clients.map(({ name }) => name).filter((name) => name !== "default");
}

/** Fills in the consent page's form as a browser without scripts would, and gives the URL that it leads back to. */
export async function submitConsent(pageUrl, code) {
  const page = await (await fetch(pageUrl)).text();
  const hidden = [...page.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map((found) => found.slice(1));
  const action = new URL(/<form method="post" action="([^"]+)"/.exec(page)[1], pageUrl);
  const body = new URLSearchParams([...hidden, ["code", code]]);
  return new URL((await fetch(action, { method: "POST", body, redirect: "manual" })).headers.get("location"));
}
