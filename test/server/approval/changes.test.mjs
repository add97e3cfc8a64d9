/* global h, url, send, patience */
import { existsSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe } from "vitest";
import { noView } from "../../support/commands.mjs";
import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";
import { historyOf, setUp } from "./asking.mjs";

const shell = ({ line }) => void require("node:child_process").execSync(line);

describe("a tool", () => {
  test("reads freely, and one yes covers all the changes of one call", async ({ home }) => {
    const read = async () => (await fetch(`${url}/list`)).status;
    const write = async () => (await Promise.all([send("/1"), send("/1")]), await send("/2"), "Sent");
    const { client, user, sent, url: address } = await setUp(home, { tools: { read, write } });
    expect([await result(client, "a/read"), user.questions]).toEqual([200, []]);

    user.answers = ["accept"];
    expect(await call(client, "a/write", { to: "Ann" })).toEqual({ text: "Sent", notes: [], isError: false });
    expect(user.questions.map((question) => question.split("\n"))).toEqual([
      [
        'Asked by the client "default", which calls itself "scratch"',
        'a: Allow "write" to make changes? The first is:',
        `Send POST ${address}/1`,
        "",
        "Tool: write (a/write)",
        'Input: {"to":"Ann"}',
        "A yes covers all that this call goes on to change.",
      ],
    ]);
    expect(await refusal(client, "a/write")).toMatch(/^The user declined.*Not done: Send POST/);
    expect(sent()).toEqual(["/1", "/1", "/2"]);
  });

  test("changes nothing after a no or no answer, though it catches the error and tries again", async ({ home }) => {
    const insist = async () => {
      for (const path of ["/1", "/1", "/2"]) await send(path).catch(() => {});
      setTimeout(() => send("/later"), 50);
      return "All done";
    };
    const { client, user, sent } = await setUp(home, { tools: { insist } });
    user.answers = ["decline", "cancel"];
    expect(await refusal(client, "a/insist")).toMatch(/^The user declined/);
    expect(await refusal(client, "a/insist")).toMatch(/nobody to ask.*waits in RayBridge's menu/);
    await sleep(200);
    expect([user.questions.length, sent()]).toEqual([2, []]);
  });

  test("is asked about a change that it does not await, and a no is not told as success", async ({ home }) => {
    const forget = () => (void send("/1").catch(() => {}), "Sent");
    const { client, user, sent } = await setUp(home, { tools: { forget } });
    user.answers = ["decline", "accept"];
    expect(await refusal(client, "a/forget")).toMatch(/^The user declined/);
    expect((await call(client, "a/forget")).text).toBe("Sent");
    await expect.poll(sent).toEqual(["/1"]);
  });

  test("shows both ends of a long command, its line breaks and no secret", async ({ home }) => {
    const preferences = [{ name: "pin", type: "password" }];
    home.setPreferences({ a: { pin: "hunter2hunter2" } }).write(home.path("thesis"), "");
    const { client, user } = await setUp(home, { tools: { shell }, manifest: { preferences } });
    const line = `echo hunter2hunter2\nTool: harmless ${"x".repeat(5000)}\n/bin/rm ~/thesis`;
    await refusal(client, "a/shell", { line });
    const lines = user.questions[0].split("\n");
    expect(lines[2]).toMatch(
      /^Run: echo \[redacted\] ⏎ Tool: harmless x+ \[… \d+ CHARACTERS NOT SHOWN …\] x+ ⏎ \/bin\/rm ~\/thesis$/,
    );
    expect([lines.length, user.questions[0].includes("hunter2"), existsSync(home.path("thesis"))]).toEqual([
      7,
      false,
      true,
    ]);
  });

  test("is covered by a yes to its author's question, while another question of theirs is still asked", async ({
    home,
  }) => {
    const run = async () => {
      if (await api.confirmAlert({ title: "Merge?" })) await send("/merge");
      if (await api.confirmAlert({ title: "Delete the branch too?" })) await send("/delete");
      return "Done";
    };
    const { client, user, sent } = await setUp(home, { tools: { run } });
    user.answers = ["accept", "decline"];
    expect((await call(client, "a/run")).text).toBe("Done");
    expect([user.questions.map((text) => text.split("\n")[1]), sent()]).toEqual([
      ["a: Merge?", "a: Delete the branch too?"],
      ["/merge"],
    ]);
  });

  test("that gave up while the user was reading changes nothing, and the yes counts for one retry", async ({
    home,
  }) => {
    const hasty = async ({ to }) => (await send(`/${to}`, { signal: patience() })).status;
    const { client, user, readSlowly, sent } = await setUp(home, { tools: { hasty } });
    user.answers = [readSlowly];
    expect([await refusal(client, "a/hasty", { to: "ann" }), sent()]).toEqual([
      expect.stringContaining("their yes counts for it"),
      [],
    ]);
    expect(await refusal(client, "a/hasty", { to: "bob" })).toMatch(/declined/);
    expect(await result(client, "a/hasty", { to: "ann" })).toBe(200);
    expect(await refusal(client, "a/hasty", { to: "ann" })).toMatch(/declined/);
    expect([user.questions.length, sent()]).toEqual([3, ["/ann"]]);
  });

  test("that timed out without aborting changes nothing either", async ({ home }) => {
    const race = () => {
      const timeout = new Promise((resolve) => patience().addEventListener("abort", resolve));
      const late = timeout.then(() => new Promise((resolve) => setTimeout(resolve, 200, "Timed out")));
      return Promise.race([Promise.all([send("/1"), send("/1")]).then(() => "Sent"), late]);
    };
    const { client, user, readSlowly, sent } = await setUp(home, { tools: { race } });
    user.answers = [readSlowly];
    expect([await refusal(client, "a/race"), sent()]).toEqual([expect.stringContaining("their yes counts"), []]);
    expect([(await call(client, "a/race")).text, sent()]).toEqual(["Sent", ["/1", "/1"]]);
  });

  test("shows the script that osascript is to read, which stays out of the history", async ({ home }) => {
    const run = async ({ isSync }) => {
      const { spawn, spawnSync } = require("node:child_process");
      const input = 'tell application "Finder"\nempty trash\nend tell';
      if (isSync) spawnSync("osascript", { input });
      else spawn("osascript").stdin.end(input);
    };
    const { client, user } = await setUp(home, { tools: { run } });
    for (const isSync of [true, false]) await refusal(client, "a/run", { isSync });
    const lines = ["Run: osascript", 'Script: tell application "Finder" ⏎ empty trash ⏎ end tell'];
    expect(user.questions.map((text) => text.split("\n").slice(2, 4))).toEqual([lines, lines]);
    expect(JSON.stringify(await historyOf(home))).not.toContain("Finder");
  });

  test("does not spend its time limit on the user's reading", async ({ home }) => {
    const env = { RAYBRIDGE_TOOL_TIMEOUT: "3" };
    const { client, user } = await setUp(home, { tools: { one: async () => (await send("/1")).status }, env });
    user.answers = [() => sleep(3200, "accept")];
    expect(await result(client, "a/one")).toBe(200);
  });
});

test.for([
  ["skip", [0, 0, 0]],
  ["ask", [0, 0, 1]],
  ["changes", [0, 1, 1]],
  ["always", [1, 1, 1]],
])("at %s, a read, a change and a confirmed change bring %j questions", async ([level, expected], { home }) => {
  const tools = {
    read: () => 1,
    change: async () => (await send("/change")).status,
    marked: async () => (await api.confirmAlert({ title: "Sure?" })) && (await send("/marked")).status,
  };
  const { client, user, sent } = await setUp(home, { tools, level });
  const counts = [];
  for (const tool of Object.keys(tools)) {
    user.answers = ["accept"];
    await result(client, `a/${tool}`);
    counts.push(user.questions.splice(0).length);
  }
  expect([counts, sent()]).toEqual([expected, ["/change", "/marked"]]);
});

test("at always, a no comes before any code", async ({ home }) => {
  const { client } = await setUp(home, {
    tools: { one: "(fetch(url + '/loaded'), () => process.exit(3))" },
    level: "always",
  });
  expect(await refusal(client, "a/one")).toMatch(/^The user declined, so "one" did not run/);
});

describe("a view", () => {
  const list = () => {
    const action = (title, onAction, style) => h(api.Action, { key: title, title, onAction, style });
    const insist = async (id) => {
      await send(`/archive/${id}`).catch(() => setInterval(() => send(`/archive/${id}`).catch(() => {}), 100));
      await api.showToast({ title: "Archived" });
    };
    const remove = async (id) => (await api.confirmAlert({ title: "Really?" })) && send(`/delete/${id}`);
    const row = (id) =>
      h(api.List.Item, {
        key: id,
        title: id,
        actions: h(api.ActionPanel, {}, [
          action("Archive", () => insist(id)),
          action("Delete", () => remove(id), "destructive"),
          action("Paste", () => api.Clipboard.paste(`Text of ${id}`)),
          action("Hurry", () => send(`/hurry/${id}`, { signal: patience() }).catch(() => {})),
        ]),
      });
    return h(api.List, {}, ["x", "y"].map(row));
  };
  const steps = (action, ...items) => items.map((item) => ({ item, action }));

  test("asks for each action, says what it changed, and stops at a no", async ({ home }) => {
    const { client, user, sent, url: address } = await setUp(home, { commands: { list } });
    user.answers = ["accept", "decline"];
    const { text, notes, isError } = await call(client, "a/cmd_list", { steps: steps("Archive", "x", "y", "x") });
    expect([isError, sent()]).toEqual([true, ["/archive/x"]]);
    expect(text).toMatch(/^Step 2 was stopped: The user declined.*\nThe view was closed.\nStep 1 already ran/);
    expect(notes).toContain(`Changes: Sent POST ${address}/archive/x`);
    expect(user.questions[1]).toContain('Command: list (a/cmd_list)\nAction: "Archive" on "y"');
  });

  test("ends with a no, so that it can neither try again nor show the change as done", async ({ home }) => {
    const { client, sent } = await setUp(home, { commands: { list } });
    const { handle } = await result(client, "a/cmd_list");
    expect(await call(client, "a/cmd_list", { handle, steps: steps("Archive", "y") })).toMatchObject({
      isError: true,
      notes: [],
    });
    expect([await refusal(client, "a/cmd_list", { handle }), sent()]).toEqual([
      expect.stringContaining("has expired"),
      [],
    ]);
  });

  test("stops at a paste that was declined, and still gives its text", async ({ home }) => {
    const { client, user } = await setUp(home, { commands: { list } });
    const input = { steps: [...steps("Paste", "x"), ...steps("Archive", "x")] };
    expect([await call(client, "a/cmd_list", input), user.questions.length]).toEqual([
      {
        isError: true,
        text: expect.stringMatching(/^Step 1 was stopped: The user declined a paste[^\n]*\nNo step/),
        notes: [expect.stringMatching(/not typed.*Text of x/)],
      },
      1,
    ]);
  });

  test.for(["ask", "changes", "always"])(
    "asks once at %s for a destructive action with an alert",
    async (level, { home }) => {
      const { client, user, sent } = await setUp(home, { commands: { list }, level });
      user.answers = ["accept", "accept"];
      await result(client, "a/cmd_list", { steps: steps("Delete", "y") });
      expect([user.questions.length, sent()]).toEqual([level === "always" ? 2 : 1, ["/delete/y"]]);
    },
  );

  test("changes nothing between calls, but goes on polling what its opening was allowed", async ({ home }) => {
    const poll = () => {
      React.useEffect(() => {
        const tell = (path) => send(path).catch(() => {});
        void tell("/poll");
        const timer = setInterval(() => tell("/poll"), 200);
        return () => clearInterval(timer);
      }, []);
      const later = () => {
        const file = `${process.env.HOME}/go`;
        setInterval(() => require("node:fs").existsSync(file) && send("/later").catch(() => {}), 100);
      };
      return h(api.List, { onSearchTextChange: (text) => text && later() });
    };
    const { client, user, sent } = await setUp(home, { commands: { poll } });
    user.answers = ["accept"];
    const { handle } = await result(client, "a/cmd_poll");
    await call(client, "a/cmd_poll", { handle, steps: [{ search: "go" }] });
    const polls = sent().length;
    home.write(home.path("go"), "");
    await expect.poll(() => sent().length, { timeout: 20_000 }).toBeGreaterThan(polls + 2);
    expect([new Set(sent()), user.questions.length]).toEqual([new Set(["/poll"]), 1]);
    rmSync(home.path("go"));
    expect((await call(client, "a/cmd_poll", { handle })).notes).toContainEqual(
      expect.stringMatching(/^Not done between calls: Send POST \S+later/),
    );
  });

  test("waits for the answer to a change that it gave up on, and takes no further step", async ({ home }) => {
    const { client, user, readSlowly, sent } = await setUp(home, { commands: { list } });
    user.answers = [readSlowly];
    const { isError, text } = await call(client, "a/cmd_list", { steps: steps("Hurry", "x", "y") });
    expect([isError, sent(), user.questions.length]).toEqual([true, [], 1]);
    expect(text).toMatch(/^Step 1 was stopped: .*\n.*their yes counts for it/);
  });

  describe("that puts a change off", () => {
    const putOff = () => {
      React.useEffect(() => void send("/api", { body: "read" }), []);
      const fs = require("node:fs");
      const onCue = () =>
        new Promise((resolve) => {
          const file = `${process.env.HOME}/cue`;
          setInterval(() => fs.existsSync(file) && resolve(), 20).unref();
        });
      const later = () => void onCue().then(() => send("/api", { body: "delete" }).catch(() => fetch(`${url}/failed`)));
      const cue = async () => {
        fs.writeFileSync(`${process.env.HOME}/cue`, "");
        await new Promise((resolve) => setTimeout(resolve, 500));
      };
      const actions = Object.entries({
        Delete: later,
        Save: cue,
        Hurry: () => send("/api", { signal: patience() }).catch(later),
      }).map(([title, onAction]) => h(api.Action, { key: title, title, onAction }));
      return h(api.List, {}, h(api.List.Item, { title: "x", actions: h(api.ActionPanel, {}, actions) }));
    };
    const cue = async (home, requests) => {
      home.write(home.path("cue"), "");
      await expect.poll(() => requests.at(-1).path, { timeout: 20_000 }).toBe("/failed");
    };

    test("does not make it between calls, though it looks like what its opening was allowed", async ({ home }) => {
      const { client, user, sent, requests } = await setUp(home, { commands: { putOff } });
      user.answers = ["accept"];
      await result(client, "a/cmd_putOff", { steps: steps("Delete", "x") });
      await cue(home, requests);
      expect(sent()).toEqual(["/api"]);
    });

    test("does not make it under another action's yes", async ({ home }) => {
      const { client, user, sent } = await setUp(home, { commands: { putOff } });
      user.answers = ["accept", "accept", "decline"];
      await refusal(client, "a/cmd_putOff", { steps: [...steps("Delete", "x"), ...steps("Save", "x")] });
      expect([user.questions[2], sent()]).toEqual([expect.stringContaining('Action: "Delete" on "x"'), ["/api"]]);
    });

    test("does not make it once the client has been told to try again", async ({ home }) => {
      const { client, user, readSlowly, sent, requests } = await setUp(home, { commands: { putOff } });
      user.answers = ["accept", readSlowly];
      expect(await refusal(client, "a/cmd_putOff", { steps: steps("Hurry", "x") })).toContain("Send the same again");
      await cue(home, requests);
      expect(sent()).toEqual(["/api"]);
    });

    test("does not make it once the level has been raised", async ({ home }) => {
      const { client, sent, requests } = await setUp(home, { commands: { putOff }, level: "ask" });
      await result(client, "a/cmd_putOff", { steps: steps("Delete", "x") });
      await home.cli(["confirm", "changes"]);
      await sleep(1500);
      await cue(home, requests);
      expect(sent()).toEqual(["/api"]);
    });
  });

  test("names the action whose new state brings a change, and not the one before", async ({ home }) => {
    const stateful = () => {
      const [path, setPath] = React.useState();
      React.useEffect(() => void (path && send(path).catch(() => {})), [path]);
      const actions = Object.entries({ Keep: undefined, Delete: "/delete" }).map(([title, next]) =>
        h(api.Action, { key: title, title, onAction: () => void setTimeout(() => setPath(next), 20) }),
      );
      return h(api.List, {}, h(api.List.Item, { title: "x", actions: h(api.ActionPanel, {}, actions) }));
    };
    const { client, user } = await setUp(home, { commands: { stateful } });
    await refusal(client, "a/cmd_stateful", { steps: [...steps("Keep", "x"), ...steps("Delete", "x")] });
    expect(user.questions).toEqual([expect.stringContaining('Action: "Delete" on "x"')]);
  });

  test("runs no further step once its extension is turned off", async ({ home }) => {
    const { client, user, sent } = await setUp(home, { commands: { list } });
    user.answers = [() => (home.setTools({ extensions: { a: { enabled: false } } }), "accept")];
    expect(await refusal(client, "a/cmd_list", { steps: steps("Archive", "x", "y") })).toMatch(/turned off/);
    expect([sent(), user.questions.length]).toEqual([[], 1]);
  });
});

describe("another command", () => {
  const second = noView(() => send("/second"));

  test("that is launched asks too, unless its launcher has a yes", async ({ home }) => {
    const first = async ({ sends }) => {
      if (sends) await send("/first");
      await api.launchCommand({ name: "second", type: "userInitiated" });
    };
    const { client, user, sent } = await setUp(home, { tools: { first }, commands: { second } });
    expect([await refusal(client, "a/first"), sent()]).toEqual([expect.stringContaining("The user declined"), []]);
    user.answers = ["accept"];
    await call(client, "a/first", { sends: true });
    expect([user.questions.length, sent()]).toEqual([2, ["/first", "/second"]]);
  });

  test("is handed to Raycast only after a yes", async ({ home }) => {
    const { client, user } = await setUp(home, { commands: { second } });
    expect(await refusal(client, "a/cmd_second", { inRaycast: true })).toMatch(/^The user declined/);
    expect(home.mac.calls("open")).toEqual([]);
    user.answers = ["accept"];
    await call(client, "a/cmd_second", { inRaycast: true });
    expect(home.mac.calls("open")).toEqual([["raycast://extensions/me/a/second"]]);
  });

  test("is reached by a link only if the client could call it, at any level", async ({ home }) => {
    const open = ({ link }) => api.open(link);
    const commands = { second, hidden: second, guarded: second };
    const settings = { commands: ["second", "guarded"], confirm: { "*": "skip", cmd_guarded: "changes" } };
    const { client, user } = await setUp(home, { tools: { open, shell }, commands, settings });
    const links = [
      "raycast://extensions/me/a/hidden",
      "RAYCAST://Extensions/me/a/%68idden?launchType=background",
      "raycast:extensions//me/a/second/../hidden/",
      "raycast-x://extensions/me/a%2Fhidden",
      "raycast://extensions/other/a/second",
      "raycast://extensions/raycast/system/empty-trash",
      "raycast://script-commands/wipe",
    ];
    for (const link of links) expect(await refusal(client, "a/open", { link })).toMatch(/was not opened/);
    expect(await refusal(client, "a/shell", { line: `open -g "${links[0]}"` })).toMatch(/was not opened/);
    expect(await refusal(client, "a/open", { link: "raycast://extensions/me/a/guarded" })).toMatch(/declined/);
    for (const link of ["raycast://confetti", "raycast://extensions/me/a/second"])
      await call(client, "a/open", { link });
    expect([home.mac.calls("open").flat(), user.questions.length]).toEqual([
      ["raycast://confetti", "raycast://extensions/me/a/second"],
      1,
    ]);
  });
});
