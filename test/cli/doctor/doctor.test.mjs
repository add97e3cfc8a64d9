import { chmodSync } from "node:fs";
import { expect, mockServer, test } from "../../support/fixtures.mjs";

const one = () => 1;
const json = async (home, ...args) => JSON.parse((await home.cli([...args, "--json"])).stdout);
const report = async (home, ...flags) => (await home.cli(["doctor", ...flags])).stdout;

test("gives each finding its fix, and nothing private", async ({ home }) => {
  home.install("notes", "tracker", "helpdesk").invent("partial", { one, gone: {} });
  home.setTools({ extensions: { ntoes: { enabled: false }, helpdesk: { commands: ["system"] } } });
  home.setPreferences({ tracker: { server: "https://private.example" }, notes: { signature: "private words" } });
  chmodSync(home.config("preferences.json"), 0o644);
  const { port } = await mockServer(home, () => "");
  await home.cli(["start", "--port", String(port)]);

  const { findings } = await json(home, "doctor");
  // That one depends on the Node that runs the tests.
  const flawed = findings.filter(({ subject, level }) => level !== "ok" && subject !== "Certificates");
  expect(flawed.map(({ subject, message, fix }) => `${subject}: ${message} => ${fix}`)).toEqual(
    [
      /^Raycast: .* => Install Raycast/,
      /^Asking: in 3 extensions, .* => .*raybridge confirm changes/,
      /^tools.json: line 1: "ntoes" is not installed. Did you mean "notes"\?/,
      /^Secrets: .* => Run: chmod 600/,
      /^Server: Port \d+ is in use/,
      /^Port: \d+ is in use .* => Choose another/,
      /^Extensions: .*gone\.js is missing\. => Reinstall/,
      /^helpdesk: .*lacks server => .*Manage Extensions/,
      /^tracker: .*not signed in => Choose Sign In/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  const { exitCode, stdout } = await home.cli(["doctor"]);
  expect([exitCode, stdout.includes(home.folder), stdout.includes(home.key), /private/.test(stdout)]).toEqual([
    1,
    false,
    false,
    false,
  ]);
});

test("passes a healthy set-up, and fails a broken file", async ({ home }) => {
  await home.install("notes").setTools({ confirm: "changes" }).start();
  expect(await home.cli(["doctor"])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/✓ Node[^]*✓ Server[^]*✓ notes/),
  });
  expect(await home.setPreferences("{").cli(["doctor"])).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining("✗ preferences.json"),
  });
});

test("gives no tick to what can act unasked, and offers changes once", async ({ home }) => {
  home.invent("shell", { one });
  const unasked = await report(home);
  expect(unasked).toMatch(/^To do\n[^]*\n! Asking: .*run programs[^]*\nChecked\n[^]*\n· shell: /);
  expect(unasked.match(/raybridge confirm changes/g)).toHaveLength(1);
  await home.cli(["confirm", "changes"]);
  expect(await report(home)).toMatch(/\n✓ Asking: [^]*\n✓ shell: /);
  await home.cli(["confirm", "skip", "shell/one"]);
  expect(await report(home)).toMatch(/`raybridge confirm changes shell\/one`[^]*\n· shell: /);
});

test("names each unknown key of tools.json", async ({ home }) => {
  home.invent("a", { one }).setTools({ paused: true, extensions: { a: { noCommands: true, status: "active" } } });
  const toDo = (await report(home)).split("\nChecked\n")[0];
  for (const key of ["paused", "noCommands", "status"]) expect(toDo).toContain(`"${key}"`);
});

test("offers auto to the entries without it, and warns that names may change", async ({ home }) => {
  await home.cli(["install", "zed", "--layout", "flat"]);
  await home.cli(["install", "cursor"]);
  expect(await report(home)).toMatch(
    /→ Zed: .*\n.*`raybridge install zed --layout auto`\. Tool names may change[^]*✓ Cursor: is connected/,
  );
});

test("fits in 60 lines however much there is to say, with problems first, and --all has the rest", async ({ home }) => {
  const preferences = [{ name: "key", type: "password", required: true }];
  const names = Array.from({ length: 200 }, (_none, index) => `extension-${index}`);
  names.forEach((name, index) => home.invent(name, { one }, index % 2 ? { preferences } : {}));
  const missing = Object.fromEntries(names.slice(0, 50).map((_name, index) => [`${index}`.padEnd(30, "z"), {}]));
  home.setTools({ extensions: missing }).setPreferences("{");

  const text = await report(home);
  const height = text.split("\n").reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / 80)), 0);
  expect(height).toBeLessThanOrEqual(60);
  expect(text).toMatch(
    /^To do\n✗ preferences.json[^]*need a preference: 100\n {4}extension-1 \(key\) · [^]*and \d+ more/,
  );
  expect((await report(home, "--all")).match(/^. extension-\d+: /gm)).toHaveLength(200);
  const keys = (await json(home, "doctor")).findings.flatMap(Object.keys);
  expect([...new Set(keys)]).toEqual(["subject", "level", "message", "fix"]);
});
