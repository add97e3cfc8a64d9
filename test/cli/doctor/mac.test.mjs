import { mkdirSync, readdirSync } from "node:fs";
import { execa } from "execa";
import { expect, filesIn, processesWith, test } from "../../support/fixtures.mjs";
import { installRayBridge } from "../../support/raycast-app.mjs";
import { createRaycastDatabase, DATABASE_KEY } from "../../support/raycast-database.mjs";

const CLIPBOARD = { "public.utf8-plain-text": "SECRET é", "public.png": "picture" };
const THROUGH_THE_SERVER = ["Starting", "Memory", "Turning off", "Cancelling", "Restarting", "Recovering", "Stopping"];

function prepare(home) {
  mkdirSync(home.path("tmp"));
  home.mac.set("pasteboard", CLIPBOARD);
  return { ...home.env, TMPDIR: home.path("tmp") };
}

function leftovers(home) {
  return [...readdirSync(home.path("tmp")), ...readdirSync(home.path(".Trash")), ...processesWith(home.path("tmp"))];
}

test("Check This Mac passes on a sound Mac, copies a report without secrets, and restores all", async ({ home }) => {
  const env = prepare(home);
  home.mac.set("dialog", { button: "Always" });
  createRaycastDatabase(home).store("notes", { preferences: { token: "SECRET" } });
  const raycast = await installRayBridge(home.install("notes").setPreferences({ notes: { token: "SECRET" } }));
  raycast.version = "1.104.0";
  await raycast.click("Start Server");
  const { pid } = await home.status();

  // Raycast sets no PATH, and the stand-ins must be found before macOS's own programs.
  home.write(home.path("env.cjs"), `Object.assign(process.env, ${JSON.stringify(env)})`);
  await raycast.run("check-this-mac", { execArgv: ["--require", home.path("env.cjs")] });
  const [{ text }] = raycast.all("copy");
  const others = [
    "Clipboard",
    "Trash",
    "Applications",
    "Images",
    "Dialog",
    "Remembering",
    "Finder",
    "Database",
    "Launcher",
    "Supervision",
  ];
  for (const subject of ["Server", ...THROUGH_THE_SERVER, ...others]) expect(text).toContain(`\n✓ ${subject}: `);
  for (const secret of ["SECRET", home.key, DATABASE_KEY, home.folder]) expect(text).not.toContain(secret);
  expect(raycast.all("hud").at(-1)).toMatch(/^RayBridge: 0 problems, \d warnings?\. The report is on the clipboard$/);

  expect([home.mac.get("pasteboard"), leftovers(home), (await home.status()).pid]).toEqual([CLIPBOARD, [], pid]);
});

test("doctor --mac names each thing that fails, goes on, and still restores all", async ({ home }) => {
  const env = prepare(home);
  createRaycastDatabase(home);
  home.mac.set("keychain", { exitCode: 128 });
  home.mac.set("finder-selection", "denied");
  home.mac.set("sips-error", "Cannot extract image");
  home.write(home.path("bin", "pbpaste"), "#!/bin/sh\nprintf 'd?j? vu'\n");

  const { stdout, exitCode } = await home.cli(["doctor", "--mac", "--json"], { env });
  const problems = JSON.parse(stdout).findings.filter(({ level }) => level === "problem");
  expect([exitCode, Object.fromEntries(problems.map(({ subject, message }) => [subject, message]))]).toEqual([
    1,
    {
      Clipboard: expect.stringContaining("did not come back"),
      Images: expect.stringContaining("Cannot extract image"),
      Dialog: expect.stringContaining("-1713"),
      Finder: expect.stringContaining("-1743"),
      Database: expect.stringContaining("was denied"),
    },
  ]);
  const kept = filesIn(home.config()).filter((file) => !file.endsWith("program.cache"));
  expect([home.mac.get("pasteboard"), leftovers(home), kept]).toEqual([CLIPBOARD, [], []]);
});

test("the clipboard is put back when Raycast unloads the check, and kills its children", async ({ home }) => {
  const env = prepare(home);
  const raycast = await installRayBridge(home);
  home.write(home.path("env.cjs"), `Object.assign(process.env, ${JSON.stringify(env)})`);
  home.write(home.path("bin", "pbpaste"), `#!/bin/sh\nuntil [ -e "${home.path("killed")}" ]; do sleep 0.1; done\n`);
  const run = raycast.run("check-this-mac", { execArgv: ["--require", home.path("env.cjs")] });
  await expect.poll(() => JSON.stringify(home.mac.get("pasteboard")), { timeout: 80_000 }).toContain("déjà vu");

  const { stdout } = await execa("ps", ["-axww", "-o", "pid=,ppid=,command="], { lines: true });
  const children = stdout
    .filter((line) => line.includes(home.folder))
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter(([, parent]) => parent === process.pid);
  expect(children).toHaveLength(1);
  process.kill(children[0][0], "SIGKILL");
  home.write(home.path("killed"), "");
  await run;
  await expect.poll(() => [home.mac.get("pasteboard"), leftovers(home)]).toEqual([CLIPBOARD, []]);
});

test("an interrupted check leaves nothing behind", async ({ home }) => {
  const check = home.cli(["doctor", "--mac"], { env: prepare(home) });
  check.stdout.on("data", (text) => String(text).includes("Starting") && check.kill("SIGINT"));
  const { stdout, exitCode } = await check;
  expect([exitCode, readdirSync(home.path("tmp"))]).toEqual([1, []]);
  expect(stdout).toMatch(/✓ Stopping: .*\n✗ Check: was interrupted/);
});
