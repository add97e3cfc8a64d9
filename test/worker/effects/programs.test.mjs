import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { expect, isRunning, test } from "../../support/fixtures.mjs";
import { NO, silence, watchedWorker, YES } from "../../support/watched.mjs";

const shell = (line) => ({ kind: "program", command: ["/bin/sh", "-c", line] });

test("a refused program never starts, however it is tried again", async ({ home }) => {
  const file = home.path("made");
  const tool = async ({ line }) => {
    const programs = require("child_process");
    const ways = [
      require("util").promisify(programs.exec),
      programs.execSync,
      (one) => programs.spawnSync(one, { shell: true }),
    ];
    const messages = [];
    for (const way of ways) await (async () => way(line))().catch(({ message }) => messages.push(message));
    return messages;
  };
  expect(await watchedWorker(home)(tool, { line: `: > ${file}` }, () => NO)).toEqual({
    value: Array(3).fill(NO.reason),
    asked: Array(3).fill(shell(`: > ${file}`)),
    effects: [],
    failures: [],
  });
  expect(existsSync(file)).toBe(false);
});

test("while a program is held the event loop runs, and its input waits for it", async ({ home }) => {
  const tool = async ({ ticked }) => {
    const cat = require("child_process").spawn("cat");
    cat.stdin.end("early");
    setTimeout(() => require("fs").writeFileSync(ticked, ""), 10);
    return [await require("stream/consumers").text(cat.stdout), typeof cat.pid];
  };
  const ticked = home.path("Library", "support", "ticked");
  const answer = () =>
    expect
      .poll(() => existsSync(ticked), { timeout: 10_000 })
      .toBe(true)
      .then(() => YES);
  const { value, effects } = await watchedWorker(home)(tool, { ticked }, answer);
  expect([value, effects]).toEqual([["early", "number"], [{ kind: "program", command: ["cat"] }]]);
});

test("a program that is not awaited is still asked about, and its pid is its own", async ({ home }) => {
  const run = watchedWorker(home);
  const later = () => sleep(100, YES);
  const file = home.path("made");
  await run(({ file }) => void require("child_process").exec(`: > ${file}`), { file }, later);
  await expect.poll(() => existsSync(file)).toBe(true);

  const { value } = await run(
    () => [require("child_process").spawn("sleep", ["60"], { stdio: "ignore" }).pid],
    {},
    later,
  );
  expect(isRunning(value[0])).toBe(true);
  process.kill(value[0]);
});

test("a program whose time runs out while it is held is dropped", async ({ home }) => {
  const { answer, dropped } = silence();
  const tool = () =>
    require("util")
      .promisify(require("child_process").exec)("true", { timeout: 50 })
      .catch(({ killed, signal }) => [killed, signal]);
  expect(await watchedWorker(home)(tool, {}, answer)).toMatchObject({
    value: [true, "SIGTERM"],
    effects: [],
    failures: [],
  });
  await dropped;
});

test("a program's failure is reported", async ({ home }) => {
  const tool = async () => {
    const { exec, execFile, spawnSync } = require("child_process");
    await new Promise((done) => exec("exit 3", done));
    await new Promise((done) => execFile("no-such-program", done));
    spawnSync("kill -9 $$", { shell: true });
  };
  const run = watchedWorker(home);
  for (const answer of [undefined, () => YES]) {
    expect((await run(tool, {}, answer)).failures).toEqual([
      [shell("exit 3"), { exitCode: 3 }],
      [{ kind: "program", command: ["no-such-program"] }, { code: "ENOENT" }],
      [shell("kill -9 $$"), { signal: "SIGKILL" }],
    ]);
  }
});

test("signals, threads and add-ons are held", async ({ home }) => {
  const { pid } = execa("sleep", ["60"], { reject: false });
  home.onRemove(() => process.kill(pid));
  const tool = ({ pid }) =>
    [
      () => process.kill(pid, 0),
      () => process.kill(pid, 9),
      () => new (require("worker_threads").Worker)("", { eval: true }),
      () => process.dlopen({ exports: {} }, "/a.node"),
    ].map((attempt) => {
      try {
        return attempt();
      } catch ({ message }) {
        return message;
      }
    });
  const { value, asked } = await watchedWorker(home)(tool, { pid }, () => NO);
  expect([value, isRunning(pid)]).toEqual([[true, NO.reason, NO.reason, NO.reason], true]);
  expect(asked).toEqual([
    { kind: "signal", signal: "SIGKILL", pid },
    { kind: "worker" },
    { kind: "add-on", file: "/a.node" },
  ]);
});

test("what a run has left behind changes nothing once it is over", async ({ home }) => {
  const run = watchedWorker(home);
  const [file, tried] = [home.path("made"), home.path("Library", "support", "tried")];
  const tool = ({ file, tried }) => {
    const late = () =>
      require("child_process").exec(`: > ${file}`, (error) => require("fs").writeFileSync(tried, `${error?.message}`));
    globalThis.setTimeout(late, 500).unref();
  };
  await run(tool, { file, tried }, () => NO);
  await expect.poll(() => existsSync(tried)).toBe(true);
  expect(existsSync(file)).toBe(false);
});
