import { rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { HostedClient, pairingCode, PUBLIC_URL } from "../../../scripts/lib/pairing.mjs";
import { expect, test } from "../../support/fixtures.mjs";
import { statusWith } from "../../support/hosted.mjs";

/** While the file "full" exists, there is no room for a file or a folder, so none for a lock either. */
const FULL_DISK = `import fs from "node:fs";
  for (const name of ["mkdirSync", "writeFileSync"]) {
    const real = fs[name];
    fs[name] = (...args) => {
      if (fs.existsSync(process.env.HOME + "/full")) throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC" });
      return real(...args);
    };
  }`;

test("on a full disk a client is told to try again, loses nothing, and can be removed", async ({ home }) => {
  home.write(home.path("disk.mjs"), FULL_DISK);
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(home.path("disk.mjs"))}` };
  const { url } = await home.serveHttp(["--public-url", PUBLIC_URL], { env });
  const claude = await new HostedClient(url).pair(home);
  const code = await pairingCode(home);

  home.write(home.path("full"), "");
  expect(await claude.refresh()).toMatchObject({ status: 503, body: { error: "temporarily_unavailable" } });
  expect(await claude.consent(code)).toMatchObject({ status: 503, body: expect.stringContaining("cannot save") });
  expect(await statusWith(claude)).toBe(200);
  rmSync(home.path("full"));
  expect([(await claude.refresh()).status, (await claude.consent(code)).status]).toEqual([200, 303]);

  home.write(home.path("full"), "");
  expect(await home.cli(["clients", "remove", "Claude"], { env })).toMatchObject({ exitCode: 0 });
  expect(await statusWith(claude)).toBe(401);
});
