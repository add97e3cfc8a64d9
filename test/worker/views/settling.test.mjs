import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { createServer as createHttpServer } from "node:http";
import { expect, mockServer, refusal, result, test } from "../../support/fixtures.mjs";
import { serveViews, titlesOf } from "./show.mjs";

async function listen(home, server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  home.onRemove(() => server.close().closeAllConnections?.());
  return server.address().port;
}

test("a render error or endless re-rendering fails only its call, and endless loading is marked", async ({ home }) => {
  const client = await home
    .install("faults")
    .setTools({ extensions: { faults: { commands: ["bad-view"] } } })
    .stdio();
  const [thrown, looped, loading] = await Promise.all([
    refusal(client, "faults/cmd_bad-view", { arguments: { how: "throw" } }),
    refusal(client, "faults/cmd_bad-view", { arguments: { how: "loop" } }),
    result(client, "faults/cmd_bad-view", { arguments: { how: "load" } }),
  ]);
  expect([thrown, looped]).toEqual(["Thrown while rendering", expect.stringMatching(/re-renders endlessly/)]);
  expect([loading.stillLoading, loading.total, await result(client, "faults/behave")]).toMatchObject([
    true,
    1,
    { calls: 1 },
  ]);
});

test("every kind of work is waited for, though nothing says that it is loading", async ({ home }) => {
  const packed = gzipSync("x".repeat(2_000_000));
  const http = await listen(
    home,
    createHttpServer(async ({ url }, response) => {
      if (url === "/packed") return response.writeHead(200, { "content-encoding": "gzip" }).end(packed);
      await sleep(50);
      response.write("a");
      await sleep(100);
      response.end("b");
    }),
  );
  const echo = await listen(
    home,
    createServer((socket) => socket.once("data", (data) => setTimeout(() => socket.end(data), 100))),
  );
  const works = {
    debounce: `new Promise((done) => setTimeout(done, 800))`,
    timers: `require("node:timers/promises").setTimeout(60).then(() => require("node:util").promisify(setTimeout)(60))`,
    interval: `new Promise((done) => { let ticks = 0; const id = setInterval(() => ++ticks > 3 && done(clearInterval(id)), 30) })`,
    fetch: `fetch(given.url, { signal: AbortSignal.timeout(9000) }).then((response) => response.text())`,
    fetchAgain: `fetch(given.url).then((response) => response.text()).then(() => fetch(given.url)).then((response) => response.text())`,
    packed: `fetch(given.url + "packed").then((response) => response.text())`,
    unread: `fetch(given.url + "packed")`,
    http: `new Promise((done) => require("node:http").get(given.url, (response) => response.resume().on("end", done)))`,
    socket: `new Promise((done) => require("node:net").connect(given.echo, "127.0.0.1").on("data", done).write("?"))`,
    program: `new Promise((done) => require("node:child_process").execFile("/bin/sleep", ["0.2"], done))`,
    files: `(async () => { for (let n = 0; n < 50; n++) await require("node:fs/promises").readFile(__filename) })()`,
    key: `new Promise((done) => require("node:crypto").pbkdf2("a", "b", 100000, 32, "sha256", done))`,
    digest: `crypto.subtle.digest("SHA-256", new Uint8Array(30e6))`,
    wasm: `WebAssembly.instantiate(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]))`,
  };
  const { open } = await serveViews(
    home,
    {
      search: `({ arguments: { how } }) => {
        const works = { ${Object.entries(works).map(([name, work]) => `${name}: () => ${work}`)} };
        const [[text, title], set] = useState(["", "before"]);
        useEffect(() => void (text && works[how]().then(() => set([text, text]))), [text]);
        return h(List, { onSearchTextChange: (text) => set([text, title]) }, h(List.Item, { title }));
      }`,
      early: {
        module: `const early = ${works.fetch};
        exports.default = () => {
          const [markdown, set] = useState();
          useEffect(() => void early.then(set), []);
          return h(Detail, { markdown });
        };`,
      },
    },
    { url: `http://127.0.0.1:${http}/`, echo },
  );
  expect((await open("early")).markdown).toBe("ab");
  for (const how of Object.keys(works)) {
    const picture = await open("search", [{ search: how }], { arguments: { how } });
    expect([titlesOf(picture), picture.stillLoading, picture.stillRunning]).toEqual([[how], undefined, undefined]);
  }
});

test("polls, time limits and clocks do not keep a view from settling, and a clock shows what an action did", async ({
  home,
}) => {
  const clock = (start) => `() => {
    const [[ticks, shown], set] = useState([0, "off"]);
    const tick = () => set([ticks + 1, given.state ?? "off"]);
    useEffect(() => { const id = ${start}(tick, 250); return () => clearTimeout(id) }, [ticks]);
    return h(Detail, { markdown: shown, actions: panel(h(Action, { title: "On", onAction: () => (given.state = "on") })) });
  }`;
  const { open } = await serveViews(home, {
    poll: `() => {
      const [markdown, set] = useState("first");
      useEffect(() => void [setInterval(set, 30000, "polled"), setTimeout(set, 8000, "timed out")], []);
      useEffect(() => require("node:child_process").spawn("/bin/sleep", ["6"], { stdio: "ignore" }).unref(), []);
      return h(Detail, { markdown });
    }`,
    interval: clock("setInterval"),
    chain: clock("setTimeout"),
  });
  const on = [{ action: "On" }];
  const [poll, ...clocks] = await Promise.all([open("poll"), open("interval", on), open("chain", on)]);
  expect([poll.markdown, poll.stillLoading, poll.stillRunning]).toEqual(["first", undefined, undefined]);
  expect(clocks).toMatchObject(Array(2).fill({ markdown: "on", stillRunning: ["timer"] }));
});

test("a command that closes the window under a loading list is finished once its work is", async ({ home }) => {
  const { open, heard } = await serveViews(home, {
    leave: `() => {
      useEffect(() => void [setTimeout(say, 100, "worked"), api.popToRoot(), api.closeMainWindow()], []);
      return h(List, { isLoading: true });
    }`,
  });
  const picture = await open("leave");
  expect([picture.finished, picture.stillLoading, await heard("leave")]).toEqual([
    expect.stringMatching(/is done/),
    undefined,
    ["worked"],
  ]);
});

test("a dropdown that remounts starts once, and a loop of requests is stopped, though steady work is not", async ({
  home,
}) => {
  const server = await mockServer(home, ({ query }) => query.kind ?? "same");
  const { open, fail } = await serveViews(
    home,
    {
      remount: `() => {
        const [found, set] = useState([]);
        const onChange = (kind) => fetch(given.url + "?kind=" + kind).then((r) => r.text()).then((text) => set([text]));
        const Kinds = () => h(List.Dropdown, { onChange }, ["a", "b"].map((value) => h(List.Dropdown.Item, { value, title: value })));
        return h(List, { searchBarAccessory: h(Kinds) }, found.map((title) => h(List.Item, { title })));
      }`,
      progress: `() => {
        const [done, setDone] = useState(0);
        const [, setSeen] = useState(0);
        useEffect(() => setSeen(done), [done]);
        useEffect(() => void (async () => {
          for (let n = 1; n <= 500; n++) await new Promise(setImmediate).then(() => setDone(n));
        })(), []);
        return h(Detail, { markdown: done < 500 ? "working" : "done" });
      }`,
      loop: `() => {
        const [found, set] = useState([]);
        useEffect(() => void fetch(given.url).then((response) => response.text()).then((text) => set([text])));
        return h(List, null, found.map((title) => h(List.Item, { title })));
      }`,
    },
    { url: server.url },
  );
  const picture = await open("remount", [{ dropdown: "b" }]);
  expect([picture.dropdown.value, titlesOf(picture), server.requests.length]).toEqual(["b", ["b"], 2]);
  expect(await fail("loop")).toMatch(/re-renders endlessly/);
  expect(server.requests.length).toBeLessThan(100);
  expect((await open("progress")).markdown).toBe("done");
});

test("a view that runs a program after every render is shown, and rests between calls", async ({ home }) => {
  const [file, log] = [home.path("state"), home.path("log")];
  home.write(file, "started");
  const { open } = await serveViews(
    home,
    {
      services: `() => {
        const [found, set] = useState();
        const list = ["-c", 'echo >> "$1"; /bin/cat "$0"', given.file, given.log];
        useEffect(() => void require("node:child_process").execFile("/bin/sh", list, (_, text) => set([text])));
        const actions = panel(h(Action, { title: "Stop", onAction: () => require("node:fs").writeFileSync(given.file, "stopped") }));
        return h(List, { isLoading: !found }, found?.map((subtitle) => h(List.Item, { title: "redis", subtitle, actions })));
      }`,
    },
    { file, log },
  );
  const { handle, sections } = await open("services");
  const runs = home.read(log);
  await sleep(200);
  expect([sections[0].items[0].subtitle, home.read(log)]).toEqual(["started", runs]);
  const after = await open("services", [{ item: "redis", action: "Stop" }], { handle });
  expect(after.sections[0].items[0].subtitle).toBe("stopped");
});

test("old and new ways to write a view work: _jsx, render, Suspense, and React 19.2", async ({ home }) => {
  const { open } = await serveViews(home, {
    jsx: `({ arguments: { how } }) => _jsx(_jsxFragment, null, _jsx(Detail, { markdown: JSON.stringify(how) }))`,
    render: { module: `setTimeout(() => api.render(h(Detail, { markdown: "rendered" })), 20);` },
    modern: {
      module: `const late = new Promise((done) => setTimeout(done, 20, "late"));
      exports.default = () => {
        const [title, set] = useState("");
        const onMount = React.useEffectEvent(() => set("event"));
        useEffect(() => onMount(), []);
        const item = (mode) => h(React.Activity, { mode }, h(List.Item, { title: mode }));
        return h(List, null, h(List.Item, { title }), h(List.Item, { title: React.use(late) }), item("hidden"), item("visible"));
      };`,
    },
  });
  expect([(await open("jsx")).markdown, (await open("render")).markdown]).toEqual(['""', "rendered"]);
  expect(titlesOf(await open("modern"))).toEqual(["event", "late", "visible"]);
});

test("React's errors come in words", async ({ home }) => {
  const { fail } = await serveViews(home, {
    hooks: `() => {
      const [isLoaded, set] = useState(false);
      useEffect(() => set(true), []);
      if (isLoaded) useState();
      return h(Detail);
    }`,
    missing: `() => h(List.Nothing)`,
  });
  expect([await fail("hooks"), await fail("missing")]).toEqual([
    "The command calls different hooks from one render to the next (React's error 310).",
    "The command renders a component that does not exist: its type is undefined (React's error 130).",
  ]);
});

test("slow work is no endless rendering: not behind a spinner, nor where React retries it", async ({ home }) => {
  const { open, fail } = await serveViews(home, {
    spinner: `() => {
      const [frame, setFrame] = useState(0);
      useEffect(() => void (frame < 100 && setTimeout(setFrame, 5, frame + 1)), [frame]);
      return h(Detail, { isLoading: frame < 100, markdown: frame < 100 ? "working" : "done" });
    }`,
    rejected: {
      module: `let token;
      exports.default = () => React.use(token ??= new Promise((done) => setTimeout(done, 20)).then(() => {
        token = undefined;
        throw new Error("Not signed in");
      }));`,
    },
  });
  expect([(await open("spinner")).markdown, await fail("rejected")]).toEqual(["done", "Not signed in"]);
});
