import { existsSync, renameSync } from "node:fs";
import fc from "fast-check";
import { vi } from "vitest";
import { call, expect, SEEDED, test } from "../../support/fixtures.mjs";
import { itemsOf, serveViews } from "./show.mjs";

const GONE = /is gone, has become another/;

/** A list, a menu and a panel that poll a file for their rows. `Do` says which row it ran on, and `Drop` removes it, or puts its `next` there. */
// Their handlers find the row by its position, unless it `isHeld`.
const LIVE = `
  const fs = require("node:fs");
  const read = () => JSON.parse(fs.readFileSync(given.file, "utf8"));
  function useRows() {
    const [state, set] = useState(read);
    useEffect(() => {
      const poll = setInterval(() => read().version !== state.version && set(read()), 3).unref();
      fs.writeFileSync(api.environment.supportPath + "/" + state.version, "");
      return () => clearInterval(poll);
    }, [state]);
    const keyed = (row, index) => ({
      index: { key: index },
      stable: { key: row.uid },
      random: { key: Math.random() },
      "id is index": { key: index, id: String(index) },
      "id is stable": { key: index, id: row.uid },
      "id is random": { key: index, id: crypto.randomUUID() },
      "filtered index": { key: index + 50 },
    })[state.keys];
    const drop = (row) => [say(row.uid), set({ ...state, rows: state.rows.flatMap((other) => (other === row ? (row.next ?? []) : other)) })];
    const sayOf = (row) => () => say(row.uid), sayAt = (index) => () => say(state.rows[index].uid);
    const sayNamed = (name) => () => say(state.rows[name.slice(4) - state.rows[0].from].uid);
    const handler = (row, index) => (row.isHeld ? sayOf(row) : row.from ? sayNamed("row-" + (row.from + index)) : sayAt(index));
    return [state.rows.map((row, index) => [row, { title: row.title, subtitle: row.subtitle, ...keyed(row, index) }, handler(row, index)]), drop];
  }`;
const VIEWS = {
  list: `() => {
    const [rows, drop] = useRows();
    return h(List, null, rows.map(([row, props, onAction]) => h(List.Item, {
      ...props,
      accessories: [row.tag, row.cpu].filter(Boolean).map((text) => ({ text })),
      actions: panel(
        h(Action, { title: "Do", onAction }),
        h(Action, { title: "Drop", onAction: () => drop(row) }),
        h(Action, { title: "Wipe", style: "destructive", onAction: () => say(row.uid) }),
        row.url && h(Action.OpenInBrowser, { url: row.url })),
    })));
  }`,
  menu: `() => h(MenuBarExtra, null, useRows()[0].map(([row, props]) => h(MenuBarExtra.Item, { ...props, onAction: () => say(row.uid) })))`,
  panel: `() => h(Detail, { actions: panel(useRows()[0].map(([row, props]) => h(Action, { ...props, onAction: () => say(row.uid) }))) })`,
};

async function live(home, options) {
  const file = home.path("rows.json");
  const modules = Object.entries(VIEWS).map(([name, view]) => [name, { module: `${LIVE} exports.default = ${view}` }]);
  const { client, open } = await serveViews(home, Object.fromEntries(modules), { file }, options);
  let version = 0;

  return async (keys, first, name = "list") => {
    const write = (rows) => {
      home.write(`${file}.new`, { version: ++version, keys, rows });
      renameSync(`${file}.new`, file);
    };
    write(first);
    const picture = await open(name);
    const { handle } = picture;
    const support = home.path("Library", "Application Support", "com.raycast.macos", "extensions", "a");
    return {
      picture,
      look: () => open(name, [], { handle }),
      async become(rows) {
        write(rows);
        await vi.waitUntil(() => existsSync(`${support}/${version}`), { interval: 3, timeout: 20_000 });
      },
      /** The rows that actions ran on, and then the error or the picture. */
      async run(...steps) {
        const { text, notes, isError } = await call(client, `a/cmd_${name}`, { handle, steps });
        const hit = notes.flatMap((note) => /^Toast: (.*)/.exec(note)?.[1] ?? []);
        return isError ? { hit, error: text } : { hit, picture: JSON.parse(text) };
      },
    };
  };
}

const namesIn = (picture) => itemsOf(picture).map(({ id, title }) => id ?? title);
const on = (item, action = "Do") => ({ item, action });
const rowsOf = (title, uids, look = (uid) => ({ subtitle: uid })) =>
  [...uids].map((uid) => ({ uid, title, ...look(uid) }));

test("rows come, go, move and tick between steps, and an action reaches the row that was named or none", async ({
  home,
}) => {
  const open = await live(home);
  const keys = fc.constantFrom("index", "stable", "random", "id is index", "id is stable", "id is random");
  const title = fc.constantFrom("node", "node", "Invoice", "node#2", "1");
  const change = fc.tuple(fc.constantFrom("add", "remove", "move", "replace", "tick"), fc.nat(), fc.nat(), title);
  const turn = fc.record({ changes: fc.array(change, { maxLength: 1 }), pick: fc.nat(), drops: fc.boolean() });
  const story = fc.record({
    keys,
    mark: fc.constantFrom("subtitle", "tag", "url"),
    titles: fc.array(title, { minLength: 3, maxLength: 6 }),
    turns: fc.array(turn, { minLength: 8, maxLength: 8 }),
  });
  // Rows without namesakes, which show nothing but their titles.
  const lone = story.map((one) => ({ ...one, keys: "index", mark: "isHeld", titles: [..."ABCDE"] }));
  const counts = { ran: 0, refused: 0 };

  const play = async ({ keys, mark, titles, turns }) => {
    let serial = 100;
    const make = (title) => ({ uid: `u${++serial}`, title, [mark]: `https://a.test/${serial}`, cpu: "0.0%" });
    let rows = titles.map(make);
    const view = await open(keys, rows);
    const meanings = new Map();
    const learn = (picture) =>
      itemsOf(picture).forEach(({ id, title }, index) => {
        const known = meanings.get(id);
        if (known?.isId) expect(known.uid, `the id ${id}`).toBe(rows[index].uid);
        if (id && !meanings.get(title)?.isId) meanings.delete(title);
        meanings.set(id ?? title, { uid: rows[index].uid, isId: id !== undefined });
      });
    learn(view.picture);

    for (const { changes, pick, drops } of turns) {
      for (const [kind, from, to, title] of changes) {
        const [moved] = kind === "add" || kind === "tick" ? [] : rows.splice(from % (rows.length || 1), 1);
        const added = { add: make(title), move: moved, replace: moved && make(moved.title) }[kind];
        if (added) rows.splice(to % (rows.length + 1), 0, added);
        if (kind === "tick") rows = rows.map((row, index) => ({ ...row, cpu: `${(from + index * to) % 4}.0%` }));
        await view.become(rows);
      }
      const [name, { uid }] = [...meanings][pick % meanings.size];
      const { hit, picture, error } = await view.run(on(name, drops ? "Drop" : "Do"));
      const isThere = rows.some((row) => row.uid === uid);
      // A lone new id may as well belong to a new row.
      const mayRefuse = keys.endsWith("random") && error;
      expect(hit, `${name}: ${error}`).toEqual(isThere && !mayRefuse ? [uid] : []);
      counts[error ? "refused" : "ran"]++;
      if (drops) rows = rows.filter((row) => !hit.includes(row.uid));
      if (picture) learn(picture);
    }
  };
  await fc.assert(fc.asyncProperty(story, play), { ...SEEDED, numRuns: 25, endOnFailure: true });
  await fc.assert(fc.asyncProperty(lone, play), { ...SEEDED, numRuns: 8, endOnFailure: true });
  expect([counts.ran > 50, counts.refused > 20]).toEqual([true, true]);
});

test("namesakes keep their ids through several steps, however they are keyed and told apart", async ({ home }) => {
  const open = await live(home);
  for (const [keys, look, ids] of [
    ["index", (uid) => ({ subtitle: uid })],
    ["index", (uid) => ({ tag: `PID ${uid.charCodeAt(0)}` })],
    ["index", (uid) => ({ cpu: `${uid.charCodeAt(0)} MB` })],
    ["index", (uid) => ({ url: `https://a.test/${uid}` })],
    ["random", (uid) => ({ subtitle: uid })],
    ["stable", () => ({})],
    ["id is index", (uid) => ({ subtitle: uid }), ["0", "1", "2", "3"]],
  ]) {
    const [first, second, ...rest] = ids ?? ["node#1", "node#2", "node#3", "node#4"];
    const view = await open(keys, rowsOf("node", "abcd", look));
    const { hit, picture } = await view.run(on(first, "Drop"), on(second, "Drop"));
    expect([hit, namesIn(picture)], keys).toEqual([["a", "b"], rest]);
    expect(await view.run(on(first))).toEqual({ hit: [], error: expect.stringMatching(GONE) });
  }
});

test("rows that nothing tells apart can be chosen only while they stand as they were shown", async ({ home }) => {
  const open = await live(home);
  const twins = (uids, look = () => ({})) => rowsOf("node", uids, look);
  for (const keys of ["index", "id is index", "filtered index"]) {
    const view = await open(keys, twins("abcd"));
    const [first, second] = namesIn(view.picture);
    await view.become(twins("abcd"));
    expect(await view.run(on(first, "Drop"), on(second, "Drop"))).toEqual({
      hit: ["a"],
      error: expect.stringMatching(GONE),
    });
    expect((await view.run(on(namesIn(await view.look())[1]))).hit).toEqual(["c"]);
  }

  const loads = (...values) => twins("ab", () => ({ cpu: values.shift() }));
  const ticking = await open("index", loads("1.0%", "2.0%"));
  await ticking.become(loads("2.0%", "3.0%"));
  expect(await ticking.run(on("node#2"))).toEqual({ hit: [], error: expect.stringMatching(GONE) });
});

test("rows that look alike are told apart by the records that their actions hold", async ({ home }) => {
  const open = await live(home);
  const held = (uids, look = () => ({})) => rowsOf("node", uids, (uid) => ({ isHeld: true, ...look(uid) }));
  const view = await open("index", held("abcd"));
  expect((await view.run(on("node#1", "Drop"), on("node#2", "Drop"))).hit).toEqual(["a", "b"]);
  await view.become(held("ec"));
  expect((await view.run(on("node#3"))).hit).toEqual(["c"]);
  expect(await view.run(on("node#4"))).toEqual({ hit: [], error: expect.stringMatching(GONE) });

  const load = (tick) => (uid) => ({ cpu: `${tick + uid.charCodeAt(0)} MB`, bytes: tick * 1000 + uid.charCodeAt(0) });
  const ticking = await open("index", held("abc", load(1)));
  await ticking.become(held("cab", load(2)));
  expect((await ticking.run(on("node#1"), on("node#3"))).hit).toEqual(["a", "c"]);

  // What they hold may be no more than a position.
  for (const from of [1, 500]) {
    const counted = await open(
      "index",
      rowsOf("node", "abc", () => ({ from })),
    );
    expect((await counted.run(on("node#1", "Drop"), on("node#2"))).hit).toEqual(["a"]);
  }

  const sender = (uid) => ({ sender: uid === "b" ? "Bank" : "Shop" });
  const mails = await open("index", held("ab", sender));
  await mails.become(held("cb", sender));
  expect(await mails.run(on("node#1"))).toEqual({ hit: [], error: expect.stringMatching(GONE) });
  expect((await mails.run(on("node#2"))).hit).toEqual(["b"]);
});

const mail = (uid, more) => ({ uid, title: "Invoice", isHeld: true, ...more });
const others = (look = () => ({})) => [..."xyz"].map((uid) => mail(uid, { title: uid, ...look(uid) }));
const REFUSED = { hit: [], error: expect.stringMatching(GONE) };

test("a row without namesakes is not taken for one that differs only in its record", async ({ home }) => {
  const open = await live(home);
  for (const [keys, rest] of [
    ["index", []],
    ["none", others()],
    ["random", others((uid) => ({ isHeld: uid === "x" }))],
  ]) {
    const view = await open(keys, [mail("m1", { cpu: "5m" }), ...rest]);
    await view.become([mail("m2", { cpu: "1m" }), ...rest]);
    for (const step of [on("Invoice"), { action: "Do" }, { search: "inv", ...on("Invoice") }])
      expect(await view.run(step), keys).toEqual(REFUSED);
    await view.look();
    expect((await view.run(on("Invoice"))).hit).toEqual(["m2"]);
    await view.become([mail("m3", { cpu: "1m" }), ...rest]);
    expect(await view.run(on("Invoice")), keys).toEqual(REFUSED);
  }

  for (const step of [on("Invoice", "Drop"), { action: "Drop" }]) {
    const paged = await open("index", [mail("m1", { next: mail("m2") }), ...others()]);
    expect(await paged.run(step, step)).toEqual({ ...REFUSED, hit: ["m1"] });
  }

  const menu = await open("index", [mail("m1"), ...others()], "menu");
  await menu.become([mail("m2"), ...others()]);
  expect(await menu.run({ item: "Invoice" })).toEqual(REFUSED);
});

test("a row without namesakes stays usable while its record ticks, moves or is edited", async ({ home }) => {
  const open = await live(home);
  const fresh = () => ({ token: crypto.randomUUID() });
  const loose = () => ({ isHeld: false });
  for (const [keys, before, after] of [
    ["index", [mail("m1", fresh()), ...others(fresh)], [mail("m1", fresh()), ...others(fresh)]],
    ["index", [mail("m1", loose()), ...others(loose)], [...others(loose), mail("m1", loose())]],
    ["index", [mail("m1", { state: "new" }), ...others(() => ({ state: "new" }))]],
    ["stable", [mail("mail", fresh())], [mail("mail", fresh())]],
  ]) {
    const view = await open(keys, before);
    await view.become(after ?? before.with(0, { ...before[0], state: "read" }));
    expect((await view.run(on("Invoice"))).hit).toEqual([before[0].uid]);
  }

  // With no other row to show that a field ticks, it takes a second look.
  const alone = await open("index", [mail("m1", { bytes: 1000 })]);
  const tick = (bytes, uid = "m1") => alone.become([mail(uid, { bytes })]).then(() => alone.run(on("Invoice")));
  expect(await tick(2000)).toEqual(REFUSED);
  await alone.look();
  expect([(await tick(3000)).hit, (await tick(4000)).hit]).toEqual([["m1"], ["m1"]]);
  expect(await tick(5000, "m2")).toEqual(REFUSED);

  const edited = await open("index", [mail("m1", { note: "old", next: mail("m1", { note: "new" }) })]);
  expect((await edited.run(on("Invoice", "Drop"))).hit).toEqual(["m1"]);
  expect((await edited.run(on("Invoice"))).hit).toEqual(["m1"]);
});

test("a row whose key is its title may change, and so may the subtitles of all rows at once", async ({ home }) => {
  const open = await live(home);
  const rows = (...subtitles) => subtitles.map((subtitle, n) => ({ uid: "AB"[n], title: "AB"[n], subtitle }));
  for (const [keys, later] of [
    ["stable", rows("on", "off")],
    ["index", rows("off", "off")],
  ]) {
    const view = await open(keys, rows("on", "on"));
    await view.become(later);
    expect((await view.run(on("B"))).hit, keys).toEqual(["B"]);
  }
});

test("a title and an action alone mean the row that was shown, not one that has taken its place", async ({ home }) => {
  const open = await live(home);
  const view = await open("index", rowsOf("Invoice", "a"));
  await view.become(rowsOf("Invoice", "ba"));
  expect((await view.run({ action: "Do" })).hit).toEqual(["a"]);

  const replaced = await open("index", rowsOf("Invoice", "a"));
  await replaced.become(rowsOf("Invoice", "b"));
  expect((await replaced.run({ action: "Do" })).error).toMatch(/has become another/);
  expect((await replaced.run(on("invoice"))).error).toMatch(GONE);
  expect((await replaced.run({ search: "inv", ...on("Invoice") })).error).toMatch(GONE);
  await replaced.look();
  expect((await replaced.run(on("Invoice"))).hit).toEqual(["b"]);

  const two = await open("index", [...rowsOf("One", "a"), ...rowsOf("Two", "b")]);
  expect(await two.run({ action: "Drop" }, { action: "Drop" })).toMatchObject({
    hit: ["a"],
    error: expect.stringMatching(/Step 2 failed/),
  });
});

test("ids that count a search's results start anew only while no client has seen them", async ({ home }) => {
  const { open, fail, heard } = await serveViews(home, {
    search: `() => {
      const [text, onSearchTextChange] = useState("");
      return h(List, { onSearchTextChange }, [0, 1].map((n) =>
        h(List.Item, { id: String(n), title: text + n, actions: panel(h(Action, { title: "Do", onAction: () => say(text + n) })) })));
    }`,
  });
  expect(
    await heard(
      "search",
      ["a", "b"].map((search) => ({ search, ...on("1") })),
    ),
  ).toEqual(["a1", "b1"]);
  const { handle } = await open("search", [{ search: "a" }]);
  expect(await fail("search", [{ search: "b", ...on("1") }], { handle })).toMatch(/no item "1".*b1 \(id 1#2\)/);
});

test("a counter in every row does not make them others", async ({ home }) => {
  const rows = (tick) => [..."ab"].map((uid) => ({ uid, title: "job", subtitle: uid, tag: String(tick) }));
  const view = await (await live(home))("index", rows(1));
  await view.become(rows(2).reverse());
  expect((await view.run(on("job#1"))).hit).toEqual(["a"]);
});

test("a menu's entries and a panel's actions keep their ids too", async ({ home }) => {
  const open = await live(home);
  for (const [name, keys, step] of [
    ["menu", "index", (item) => ({ item })],
    ["panel", "stable", (action) => ({ action })],
  ]) {
    const view = await open(keys, rowsOf("Stop", "abc"), name);
    await view.become(rowsOf("Stop", "dbc"));
    expect((await view.run(step("Stop#1"))).error).toMatch(GONE);
    await view.become(rowsOf("Stop", "cb"));
    expect((await view.run(step("Stop#3"))).hit).toEqual(["c"]);
  }
});

test("the row is looked up again after the user has answered", async ({ home }) => {
  let [view, next] = [];
  const open = await live(home, { elicit: () => view.become(next).then(() => "accept") });
  view = await open("index", rowsOf("Invoice", "ab"));
  next = rowsOf("Invoice", "cab");
  expect((await view.run(on("Invoice#1", "Wipe"))).hit).toEqual(["a"]);
  next = rowsOf("Invoice", "cdb");
  expect(await view.run(on("Invoice#1", "Wipe"))).toEqual({ hit: [], error: expect.stringMatching(/is gone/) });
});

test("whatever a picture shows can be chosen by those very words", async ({ home }) => {
  const image = (tail) => `Logo data:image/png;base64,${tail}`;
  const long = "A title that is long enough to be clipped in a brief result";
  const titles = [
    "a",
    "a",
    "a#2",
    "A",
    "",
    " ",
    "x > y",
    image("AAAA"),
    image("BBBB"),
    "key s3cret-1",
    "key s3cret-2",
    "\ud800",
    long,
  ];
  const { open, heard, client } = await serveViews(
    home,
    {
      list: `() => h(List, { actions: panel(h(Action, { title: "Of the List", onAction: () => say("list") })) },
        h(List.Item, { id: "A", title: "first", actions: panel(
          h(Action.CopyToClipboard, { title: "One", content: "s3cret-1", concealed: true }),
          h(Action.CopyToClipboard, { title: "Two", content: "s3cret-2", concealed: true })) }),
        given.titles.map((title, n) => h(List.Item, { title, actions: panel(h(Action, { title: "Say", onAction: () => say(n) })) })))`,
      actions: `() => {
        const act = (title, n) => h(Action, { title, onAction: () => say(n) });
        const sub = (title, child) => h(ActionPanel.Submenu, { title }, child);
        return h(Detail, { actions: panel(act("x > y", 0), sub("x", act("y", 1)), sub("x", act("z > w", 2)),
          sub("x > y", act("z", 3)), act("Go#2", 4), act("Go", 5), act("Go", 6), act("Go…", 7), act(given.titles[7], 8)) });
      }`,
    },
    { titles },
  );
  const said = async (name, handle, step) => (await call(client, `a/cmd_${name}`, { handle, steps: [step] })).notes;
  const list = await open("list");
  for (const [n, item] of namesIn(list).slice(1).entries())
    expect(await said("list", list.handle, { item, action: "Say" }), item).toEqual([`Toast: ${n}`]);
  expect(await heard("list", [on(`${long.slice(0, 45)}…`, "Say"), { action: list.actions[0] }])).toEqual([
    "12",
    "list",
  ]);

  const { handle, actions } = await open("actions");
  expect(actions).toHaveLength(9);
  for (const [n, action] of actions.entries())
    expect(await said("actions", handle, { action }), action).toEqual([`Toast: ${n}`]);
});
