import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { execa } from "execa";
import { ROOT } from "../../../scripts/lib/ray.mjs";
import { expect, result, test } from "../../support/fixtures.mjs";

const require = createRequire(import.meta.url);

/** Each gives what a program's caller can see. Node itself says what that should be. */
const USES = {
  events: async () => {
    const follow = (...args) =>
      new Promise((resolve) => {
        const child = require("child_process").spawn(...args);
        const seen = [typeof child.pid];
        child.stdout?.on("data", (chunk) => seen.push([Buffer.isBuffer(chunk), String(chunk)]));
        child.on("spawn", () => seen.push("spawn"));
        child.on("error", (error) => seen.push([error.message, { ...error }]));
        child.on("exit", (...ending) => seen.push(ending));
        child.on("close", (...ending) => resolve([...seen, ending, child.exitCode, child.killed, child.kill()]));
      });
    return Promise.all([
      follow("sh", ["-c", "echo $0 $A; pwd >&2; sleep 0.2; exit 3"], { argv0: "named", env: { A: "a=b\nc" } }),
      follow("pwd && sleep 0.2", { cwd: "/", shell: true }),
      follow("no-such-program", ["a"]),
      follow("true", { cwd: "/no/such/folder" }),
      follow("/", { stdio: "ignore" }),
      follow("sleep", ["60"], { timeout: 50, killSignal: "SIGINT" }),
    ]);
  },
  promisified: async () => {
    const [exec, execFile] = ["exec", "execFile"].map((name) =>
      require("util").promisify(require("child_process")[name]),
    );
    const failure = (promise) => promise.catch((error) => [error.message, { ...error }]);
    return Promise.all([
      exec("echo é; echo b >&2"),
      failure(exec("echo out; echo why >&2; exit 2")),
      failure(execFile("no-such-program")),
      failure(execFile("sleep", ["60"], { signal: AbortSignal.abort("Enough") })),
      execFile("yes").catch(({ code, stdout }) => [code, stdout.length]),
    ]);
  },
  streams: async () => {
    const { spawn } = require("child_process");
    const { buffer, text } = require("stream/consumers");
    const bytes = Buffer.alloc(5_000_000, "abc\0\xff", "latin1");
    const cat = spawn("cat");
    cat.stdin.write(bytes.subarray(0, 10));
    cat.stdin.end(bytes.subarray(10));
    const first = spawn("echo", ["piped"]);
    const second = spawn("tr", ["a-z", "A-Z"], { stdio: [first.stdout, "pipe", "ignore"] });
    const extra = spawn("sh", ["-c", "read a <&3; echo $a$a >&3"], { stdio: ["ignore", "ignore", "ignore", "pipe"] });
    extra.stdio[3].write("x\n");
    const file = require("fs").openSync("/dev/zero", "r");
    const fromFile = spawn("head", ["-c", "3"], { stdio: [file] });
    require("fs").closeSync(file);
    const texts = [second.stdout, extra.stdio[3], fromFile.stdout].map((stream) => text(stream));
    return Promise.all([buffer(cat.stdout).then((copy) => copy.equals(bytes)), second.stdin, ...texts]);
  },
  pipes: async () => {
    const { spawn, spawnSync } = require("child_process");
    const { once } = require("events");
    const { text } = require("stream/consumers");
    const counter = spawn("wc", ["-l"]);
    counter.stdin.write("first\n");
    const numbers = spawn("seq", ["200000"], { stdio: ["ignore", counter.stdin, "ignore"] });
    numbers.on("exit", () => counter.stdin.end());

    const cat = spawn("cat");
    for (const piece of "abc") cat.stdin.write(piece);
    cat.stdin.destroy();

    const deaf = spawn("sh", ["-c", "exec <&-; sleep 0.5"]);
    const broken = once(deaf.stdin.end(Buffer.alloc(5_000_000)), "error").then(([error]) => [
      error.message,
      { ...error },
    ]);
    const texts = await Promise.all([text(counter.stdout), text(cat.stdout), broken]);
    const codes = [
      spawnSync("true", { input: Buffer.alloc(5_000_000) }),
      spawnSync("/dev/null/a"),
      spawnSync("true", { cwd: "/dev/null" }),
    ];
    return [texts, codes.map(({ error, status }) => [error.message, status])];
  },
  buffers: async () => {
    const code = "process.once('message', ({ bytes }) => process.send([Buffer.isBuffer(bytes), bytes]))";
    const options = { stdio: [null, null, null, "ipc"], serialization: "advanced" };
    const child = require("child_process").spawn(process.execPath, ["-e", code], options);
    child.send({ bytes: Buffer.from("a") });
    const [[wasBuffer, bytes]] = await require("events").once(child, "message");
    return [wasBuffer, Buffer.isBuffer(bytes)];
  },
  messages: async () => {
    const { once } = require("events");
    const code = "process.on('message', (message) => process.send({ message }))";
    const child = require("child_process").spawn(process.execPath, ["-e", code], { stdio: [null, null, null, "ipc"] });
    child.send({ at: new Date(0), f() {} });
    const [reply] = await once(child, "message");
    child.disconnect();
    return [reply, child.connected, await once(child, "exit")];
  },
  synchronous: () => {
    const { execFileSync, execSync, spawnSync } = require("child_process");
    const plain = ({ pid, error, ...rest }) => ({ ...rest, hasPid: pid > 0, code: error?.code });
    const failure = (run) => {
      try {
        return run();
      } catch (error) {
        return [error.message, error.code, error.status, error.signal, error.stdout, error.stderr];
      }
    };
    return [
      plain(spawnSync("sh", ["-c", "cat; echo $A >&2; exit 4"], { input: "é", env: { A: 1, B: undefined } })),
      plain(spawnSync("echo", [1, "$A"], { shell: true, encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] })),
      plain(spawnSync("pwd", { cwd: new URL("file:///"), encoding: "hex" })),
      plain(spawnSync("sleep", ["60"], { timeout: 50, killSignal: "SIGKILL" })),
      spawnSync("no-such-program").error.message,
      spawnSync("yes").error.code,
      execSync("head -c 3000000 /dev/zero", { maxBuffer: Infinity }).length,
      execSync("cat; (sleep 0.1; echo late) &", { encoding: "utf8" }),
      failure(() => execSync("echo why >&2; exit 1", { stdio: "pipe" })),
      failure(() => execSync("exec sleep 60", { timeout: 50 })),
      failure(() => execFileSync("false", ["a b"])),
      failure(() => execFileSync("echo", ["\0"]))[1],
    ];
  },
};

const LEVELS = ["ask", "changes"];
const allowingClient = (home, confirm) => home.setTools({ confirm }).stdio({ elicit: () => "accept" });

test.for(LEVELS)("at the level %s, child_process behaves as Node's own", async (level, { home }) => {
  const client = await allowingClient(home.invent("a", USES), level);
  for (const [name, use] of Object.entries(USES))
    expect.soft(await result(client, `a/${name}`), name).toEqual(JSON.parse(JSON.stringify(await use())));
});

test("execa works in an extension as it does outside", async ({ home }) => {
  const contents = `
    import { execa, execaSync } from "execa";
    const why = (error) => [error.shortMessage, error.exitCode, error.timedOut];
    const killedOnceStarted = () => {
      const sleeper = execa("sleep", ["60"]);
      sleeper.once("spawn", () => sleeper.kill());
      return sleeper.catch(why);
    };
    export default async () => {
      const echo = "process.once('message', (message) => process.send(message))";
      const talker = execa(process.execPath, ["-e", echo], { ipcInput: new Date(0) });
      return Promise.all([
        execa("cat", { input: "a\\nb\\n", lines: true }).then(({ stdout }) => stdout),
        execa("echo", ["piped"]).pipe("tr", ["a-z", "A-Z"]).then(({ stdout }) => stdout),
        execa("false").catch(why),
        execa("no-such-program").catch(why),
        execa("sleep", ["60"], { timeout: 50 }).catch(why),
        killedOnceStarted(),
        execaSync("cat", { input: "sync" }).stdout,
        talker.then(({ ipcOutput }) => ipcOutput),
      ]);
    };`;
  const outfile = home.invent("a", { run: {} }).extension("a", "tools", "run.js");
  await build({ stdin: { contents, resolveDir: join(ROOT, "src") }, bundle: true, platform: "node", outfile });
  const outside = `require(process.argv[1]).default().then((seen) => console.log(JSON.stringify(seen)))`;
  const expected = JSON.parse((await execa(process.execPath, ["-e", outside, outfile])).stdout);
  expect(expected.slice(0, 2)).toEqual([["a", "b"], "PIPED"]);
  for (const level of LEVELS) expect(await result(await allowingClient(home, level), "a/run")).toEqual(expected);
});
