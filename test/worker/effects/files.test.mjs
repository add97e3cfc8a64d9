import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { expect, test } from "../../support/fixtures.mjs";
import { NO, silence, watchedWorker, YES } from "../../support/watched.mjs";

/** Tries each way to change `docs/<way>`, and gives the code with which each failed. */
async function everyWay({ docs, support }) {
  const fs = require("fs");
  const { promisify } = require("util");
  const { finished } = require("stream/promises");
  const ways = {
    sync: (file) => fs.writeFileSync(file, "new"),
    callback: (file) => promisify(fs.appendFile)(Buffer.from(file), "new"),
    promise: (file) => require("node:fs/promises").truncate(new URL(`file://${file}`)),
    getter: (file) => fs.promises.copyFile(__filename, file),
    stream: (file) => finished(fs.createWriteStream(file).end("new")),
    handle: async (file) => (await fs.promises.open(file, fs.constants.O_RDWR | fs.constants.O_TRUNC)).close(),
    link: () => fs.writeFileSync(`${support}/link`, "new"),
    move: (file) => fs.renameSync(file, `${support}/moved`),
    remove: (file) => promisify(fs.rm)(file, { recursive: true }),
  };
  const codes = {};
  for (const [way, change] of Object.entries(ways))
    codes[way] = await (async () => change(`${docs}/${way}`))().then(
      () => "done",
      (error) => error.code,
    );
  return codes;
}

const WAYS = "sync callback promise getter stream handle link move remove".split(" ");
const each = (value) => Object.fromEntries(WAYS.map((way) => [way, value]));

test("every way to change a file is held, and on record once", async ({ home }) => {
  const run = watchedWorker(home);
  const input = { docs: home.path("docs"), support: home.path("Library", "support") };
  const files = WAYS.map((way) => home.path("docs", way, way === "remove" ? "inner" : ""));
  files.forEach((file) => home.write(file, "old"));
  mkdirSync(input.support, { recursive: true });
  symlinkSync("../../docs/link", home.path("Library", "support", "link"));
  const verbs = { move: { verb: "move", to: home.path("Library", "support", "moved") }, remove: { verb: "remove" } };
  const changes = WAYS.map((way) => ({ kind: "file", verb: "write", path: home.path("docs", way), ...verbs[way] }));

  const refused = await run(everyWay, input, () => NO);
  expect(refused).toEqual({ value: each("ERR_NOT_ALLOWED"), asked: changes, effects: [], failures: [] });
  expect(files.map((file) => home.read(file))).toEqual(files.map(() => "old"));

  const allowed = await run(everyWay, input, () => YES);
  expect(allowed).toEqual({ value: each("done"), asked: changes, effects: changes, failures: [] });
  expect(files.filter((file) => existsSync(file) && home.read(file) === "old")).toEqual([]);

  files.forEach((file) => home.write(file, "old"));
  expect(await run(everyWay, input)).toEqual({ value: each("done"), asked: [], effects: changes, failures: [] });
});

test("reading, the extension's own folders, the temporary one and what changes nothing are no effect", async ({
  home,
}) => {
  home.write(home.path("docs", "a"), "old");
  const tool = async ({ docs }) => {
    const fs = require("fs");
    const temporary = fs.mkdtempSync(`${require("os").tmpdir()}/a-`);
    await fs.promises.cp(docs, temporary, { recursive: true });
    fs.rmSync(temporary, { recursive: true });
    fs.writeFileSync(`${api.environment.supportPath}/b`, fs.readFileSync(`${docs}/a`));
    fs.symlinkSync(`${docs}/a`, `${api.environment.supportPath}/link`);
    fs.unlinkSync(`${api.environment.supportPath}/link`);
    fs.chmodSync(__filename, 0o700);
    fs.writeFileSync("/dev/stdout", "");
    fs.mkdirSync(docs, { recursive: true });
    fs.rmSync(`${docs}/absent`, { force: true });
    await (await fs.promises.open(`${docs}/a`)).close();
  };
  const seen = await watchedWorker(home)(tool, { docs: home.path("docs") }, () => NO);
  expect(seen).toEqual({ value: "Done.", asked: [], effects: [], failures: [] });
});

test("a module that is imported late is watched too", async ({ home }) => {
  const path = home.path("made");
  home.write(
    home.path("late.js"),
    `exports.default = async ({ path }) => (await import("node:fs/promises")).writeFile(path, "");`,
  );
  const { error } = await watchedWorker(home)(home.path("late.js"), { path }, () => NO);
  expect([error, existsSync(path)]).toEqual([NO.reason, false]);
});

test("a write that fails is reported with its code", async ({ home }) => {
  const path = home.path("no", "folder");
  const { failures } = await watchedWorker(home)(({ path }) => require("fs").promises.writeFile(path, ""), { path });
  expect(failures).toEqual([[{ kind: "file", verb: "write", path }, { code: "ENOENT" }]]);
});

test("a write that is given up while it is held is dropped", async ({ home }) => {
  const run = watchedWorker(home);
  const path = home.path("docs", "a");
  home.write(path, "old");
  const tools = [
    ({ path }) => require("fs").promises.writeFile(path, "new", { signal: AbortSignal.timeout(50) }),
    async ({ path }) => {
      const stream = require("fs").createWriteStream(path);
      setTimeout(() => stream.destroy(new Error("It was aborted.")), 50);
      await require("events").once(stream, "close");
    },
    ({ path }) =>
      Promise.race([
        require("fs").promises.rm(path),
        new Promise((_, fail) => setTimeout(fail, 50, new Error("It was aborted."))),
      ]),
  ];
  for (const tool of tools) {
    const { answer, dropped } = silence();
    expect(await run(tool, { path }, answer)).toMatchObject({ error: expect.stringContaining("aborted"), effects: [] });
    await dropped;
  }
  await run(() => {});
  expect(home.read(path)).toBe("old");
});

test.skipIf(parseInt(process.versions.node) < 22)("a database is held unless it is only read", async ({ home }) => {
  const run = watchedWorker(home);
  const path = home.path("a.sqlite");
  const open = ({ path, ...options }) => new (require("node:sqlite").DatabaseSync)(path, options).exec("select 1");
  expect(await run(open, { path }, () => NO)).toMatchObject({ asked: [{ verb: "write", path }], error: NO.reason });
  expect(existsSync(path)).toBe(false);
  await run(open, { path }, () => YES);
  expect(await run(open, { path, readOnly: true }, () => NO)).toMatchObject({ asked: [], value: "Done." });
  expect(await run(open, { path: ":memory:" }, () => NO)).toMatchObject({ asked: [], value: "Done." });
});

test("open and trash are effects of their own, and the programs behind them are none", async ({ home }) => {
  const run = watchedWorker(home);
  const path = home.path("docs", "a");
  home.write(path, "old");
  const tool = async ({ path }) => {
    await api.open("https://user:word@example.com/a?token=b#c");
    await api.getApplications();
    const tries = [api.open("things:///add?title=a"), api.open(path, "TextEdit"), api.trash(path)];
    return (await Promise.allSettled(tries)).map(({ status }) => status);
  };
  const { value, asked, effects } = await run(tool, { path }, () => NO);
  expect([value, readdirSync(home.path("docs"))]).toEqual([Array(3).fill("rejected"), ["a"]]);
  expect(effects).toEqual([{ kind: "open", target: "https://example.com/a" }]);
  expect(asked).toEqual([
    { kind: "open", target: "things:///add" },
    { kind: "open", target: path, application: "TextEdit" },
    { kind: "file", verb: "trash", path },
  ]);

  const link = await run(() => api.open("raycast://extensions/a/b/c?arguments=d"));
  expect(link).toMatchObject({ asked: [{ target: "raycast://extensions/a/b/c" }], error: NO.reason });
});
