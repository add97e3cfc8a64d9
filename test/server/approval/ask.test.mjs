import { describe, vi } from "vitest";
import { askUser, askWithDialog } from "../../../src/server/approval/ask";
import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";

describe("confirmations", () => {
  async function withNote(home, options) {
    const client = await home.install("notes").stdio(options);
    await call(client, "notes/add-note", { title: "a" });
    const remove = (input) => call(client, "notes/delete-note", { title: "a", ...input });
    return { client, remove, isKept: async () => (await result(client, "notes/search-notes")).length === 1 };
  }

  test("go to a client that can ask, and one yes covers one call", async ({ home }) => {
    const answers = ["decline", { action: "accept", content: { confirm: false } }, "accept", "decline"];
    const elicit = vi.fn(() => answers.shift());
    const { client, remove, isKept } = await withNote(home, { elicit });
    expect([(await remove()).text, (await remove()).isError, await isKept()]).toEqual([
      expect.stringMatching(/declined.*"confirm": "skip" for "notes"/),
      true,
      true,
    ]);
    expect([(await remove()).notes[0], await isKept()]).toEqual(["HUD: Deleted a", false]);
    await call(client, "notes/add-note", { title: "a" });
    expect([(await remove()).isError, await isKept()]).toEqual([true, true]);
    expect(elicit.mock.calls[0][0]).toBe("Notes: Delete this note?\nTitle: a\nThis is marked as destructive.");
    expect(home.mac.calls("osascript")).toEqual([]);
  });

  test("need an explicit yes: any other response is no answer, and the dialog is next", async ({ home }) => {
    const answers = ["cancel", { action: "accept" }, { action: "accept", content: { confirm: "true" } }, "cancel"];
    const { remove, isKept } = await withNote(home, { elicit: () => answers.shift() });
    while (answers.length > 1) expect((await remove()).text).toMatch(/^This needs .* nobody to ask/);
    expect(await isKept()).toBe(true);
    home.mac.set("dialog", { button: "Allow" });
    expect([(await remove()).isError, await isKept()]).toEqual([false, false]);
  });

  test("a dialog that nobody answers is explained to a user who is away", async ({ home, onTestFinished }) => {
    home.write(home.path("bin", "osascript"), "#!/bin/sh\nexec /bin/sleep 30", 0o755);
    vi.stubEnv("PATH", home.path("bin"));
    vi.useFakeTimers({ toFake: ["setTimeout"] });
    onTestFinished(() => vi.useRealTimers().unstubAllEnvs());
    const asking = askUser([async () => undefined, askWithDialog], "Sure?", new AbortController().signal);
    await new Promise(setImmediate);
    vi.advanceTimersByTime(50_000);
    expect((await asking).why).toMatch(/a dialog was shown on the Mac. The user can try again/);
  });

  test("else go to a dialog, where the model's text stays text", async ({ home }) => {
    const { remove, isKept } = await withNote(home);
    home.mac.set("dialog", { button: "Don't Allow" });
    expect([(await remove({ reason: '" & do shell script "x"\nTitle: b' })).isError, await isKept()]).toEqual([
      true,
      true,
    ]);
    const [, script, , text] = home.mac.calls("osascript")[0];
    expect([script.includes("shell script"), text.split("\n")[2]]).toEqual([
      false,
      'Reason: " & do shell script "x" Title: b',
    ]);
    home.mac.set("dialog", { button: "Allow" });
    expect([(await remove()).isError, await isKept()]).toEqual([false, false]);
  });

  test("with nobody to ask the tool does not run, whatever the model sends, until the user allows it", async ({
    home,
  }) => {
    const { remove, isKept } = await withNote(home);
    expect((await remove({ confirm: "skip", confirmed: true })).text).toMatch(/nobody to ask.*"confirm": "skip"/);
    expect(await isKept()).toBe(true);
    home.setTools({ extensions: { notes: { confirm: "skip" } } });
    expect([(await remove()).isError, await isKept()]).toEqual([false, false]);
    expect((await remove()).text).toBe('No note has the title "a".');
  });

  test("a tool that is turned off while the question is open does not run", async ({ home }) => {
    const elicit = () => (home.setTools({ extensions: { notes: { tools: ["search-notes"] } } }), "accept");
    const { remove, isKept } = await withNote(home, { elicit });
    expect([(await remove()).text, await isKept()]).toEqual([expect.stringMatching(/turned off/), true]);
  });

  test("confirmAlert asks the same way, and a tool cannot catch the lack of an answer", async ({ home }) => {
    const ask = async () => {
      const chosen = [];
      const action = (title) => ({ title, onAction: () => chosen.push(title) });
      return [
        await api
          .confirmAlert({ title: "Sure?", primaryAction: action("yes"), dismissAction: action("no") })
          .catch(() => "caught"),
        ...chosen,
      ];
    };
    const client = await home.invent("a", { ask }).stdio();
    expect(await refusal(client, "a/ask")).toMatch(/nobody to ask/);
    for (const [button, expected] of [
      ["Allow", [true, "yes"]],
      ["Don't Allow", [false, "no"]],
    ]) {
      home.mac.set("dialog", { button });
      expect(await result(client, "a/ask")).toEqual(expected);
    }
  });

  test("no answer in 50 seconds takes the question down, and asks nobody else", async ({ onTestFinished }) => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const [silent, next] = [vi.fn(() => new Promise(() => {})), vi.fn()];
    const asking = askUser([silent, next], "Sure?", new AbortController().signal);
    await vi.advanceTimersByTimeAsync(49_999);
    const signal = silent.mock.calls[0][1];
    expect(signal.aborted).toBe(false);
    await vi.advanceTimersByTimeAsync(1);
    expect((await asking).why).toMatch(/none came in 50 seconds/);
    expect([signal.aborted, next.mock.calls]).toEqual([true, []]);
  });
});
