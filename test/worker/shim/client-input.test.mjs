import { vi } from "vitest";
import { noView, withCommands } from "../../support/commands.mjs";
import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";

const TEXT = "public.utf8-plain-text";
const keystrokes = (home) => home.mac.calls("osascript").filter((args) => args.join().includes("keystroke")).length;

const COMMANDS = {
  encode: noView(async () => {
    await api.Clipboard.copy(btoa((await api.Clipboard.read()).text));
    await api.showHUD(`${await api.Clipboard.readText()} from ${await api.getSelectedText().catch(() => "nothing")}`);
  }),
  names: noView(async () => api.showHUD(JSON.stringify(await api.getSelectedFinderItems().catch(() => [])))),
  paste: noView(() => api.Clipboard.paste("rm -rf x")),
  view: () => {
    const [markdown, show] = React.useState("");
    const onAction = async () => show(await api.getSelectedText());
    const actions = React.createElement(
      api.ActionPanel,
      null,
      React.createElement(api.Action, { title: "Read", onAction }),
    );
    return React.createElement(api.Detail, { markdown, actions });
  },
};

test("text and files stand in for the Mac's, which is left alone", async ({ home }) => {
  const client = await withCommands(home, COMMANDS).stdio();
  expect((await call(client, "a/cmd_encode", { text: "hello" })).notes).toEqual([
    "Copied: aGVsbG8=",
    "HUD: aGVsbG8= from hello",
    expect.stringMatching(/clipboard is unchanged/),
  ]);
  const long = "x".repeat(60_000);
  expect((await call(client, "a/cmd_encode", { text: long })).notes[0]).toBe(`Copied: ${btoa(long)}`);

  home.write(home.path("a b"), "");
  expect((await call(client, "a/cmd_names", { files: ["~/a b"] })).notes).toEqual([
    `HUD: [{"path":"${home.path("a b")}"}]`,
  ]);
  expect(await refusal(client, "a/cmd_names", { files: ["a b"] })).toMatch(/full paths/);
  expect(await refusal(client, "a/cmd_names", { files: ["~/absent"] })).toMatch(/does not exist/);

  const { handle } = await result(client, "a/cmd_view", { text: "first" });
  const read = async (text) =>
    (await result(client, "a/cmd_view", { handle, text, steps: [{ action: "Read" }] })).markdown;
  expect([await read(), await read("second")]).toEqual(["first", "second"]);
  expect(home.read(home.path("macos", "calls"))).toBe("");
});

test("with copy, what a command copies reaches the Mac's clipboard too", async ({ home }) => {
  const client = await withCommands(home, COMMANDS).stdio();
  const { notes } = await call(client, "a/cmd_encode", { text: "hello", copy: true });
  expect(notes).toEqual(["Copied: aGVsbG8=", "HUD: aGVsbG8= from hello"]);
  expect(home.mac.get("pasteboard")).toEqual({ [TEXT]: "aGVsbG8=" });
});

test("a file that Finder has copied comes by its path", async ({ home }) => {
  home.mac.set("pasteboard", { [TEXT]: "a b.png", "public.file-url": "file:///.file/id=65.12" });
  home.mac.set("file-references", { "/.file/id=65.12": "/Users/me/a b.png" });
  expect(await result(await home.invent("a", { read: () => api.Clipboard.read() }).stdio(), "a/read")).toEqual({
    text: "a b.png",
    file: "file:///Users/me/a%20b.png",
  });
});

test("a command that found nothing says what to pass, although it swallowed the error", async ({ home }) => {
  const client = await withCommands(home, COMMANDS).stdio();
  expect((await call(client, "a/cmd_encode")).notes.join("\n")).toMatch(
    /clipboard.*pass "text".*\n.*selected.*pass "text"/,
  );
  expect((await call(client, "a/cmd_names")).notes.join()).toMatch(/pass "files"/);
  home.mac.set("pasteboard", { [TEXT]: "mine" });
  expect((await call(client, "a/cmd_encode")).notes).toContain("The command read the Mac's clipboard.");
});

test("a form that looks for a selection says so briefly, and not to a client that fills it in", async ({ home }) => {
  const form = () => {
    React.useEffect(() => void api.getSelectedText().catch(() => {}), []);
    return React.createElement(api.Form, null, React.createElement(api.Form.TextField, { id: "text" }));
  };
  const client = await withCommands(home, { form }).stdio();
  const notes = async (...steps) => (await call(client, "a/cmd_form", { steps })).notes;
  expect(await notes()).toEqual([expect.stringMatching(/selected text.*pass "text"\.$/)]);
  expect(await notes({ values: { text: "a" } })).toEqual([expect.stringMatching(/not submitted/)]);
});

test("a refused API is reported although the error is caught", async ({ home }) => {
  const run = () => api.WindowManagement.getDesktops().catch(() => "none");
  expect(await call(await home.invent("a", { run }).stdio(), "a/run")).toMatchObject({
    text: "none",
    notes: [expect.stringMatching(/getDesktops is not available/)],
  });
});

test("pasted text is always returned, and typed only with the user's leave", async ({ home }) => {
  const elicit = vi.fn().mockReturnValueOnce("decline").mockReturnValue("accept");
  withCommands(home, COMMANDS, { tools: { paste: COMMANDS.paste.run } });
  withCommands(home, COMMANDS, { name: "trusted", settings: { confirm: "skip" } });
  const [asked, unreachable] = await Promise.all([home.stdio({ elicit }), home.stdio()]);
  const returned = (how) => ({ text: "Done.", isError: false, notes: [expect.stringMatching(`${how}.*: rm -rf x$`)] });

  expect(await call(unreachable, "a/paste")).toEqual(returned("not typed"));
  expect(await call(asked, "a/cmd_paste")).toEqual(returned("not typed"));
  expect(await call(asked, "trusted/cmd_paste", { text: "given" })).toMatchObject({
    notes: [...returned("not typed").notes, expect.stringContaining('did not read "text"')],
  });
  expect([keystrokes(home), home.mac.get("pasteboard")]).toEqual([0, undefined]);

  expect(await call(asked, "a/cmd_paste")).toEqual(returned("Pasted into Editor"));
  expect(await call(asked, "trusted/cmd_paste")).toEqual(returned("Pasted into Editor"));
  expect([keystrokes(home), home.mac.get("pasteboard")]).toEqual([2, { [TEXT]: "rm -rf x" }]);
  expect(elicit.mock.calls.map(([question]) => question)).toEqual(
    Array(2).fill(expect.stringMatching(/Editor.*rm -rf x/s)),
  );

  elicit.mockImplementation(() => {
    home.write(home.path("bin", "osascript"), `#!/bin/sh\necho '{"name":"Terminal"}'`, 0o700);
    return "accept";
  });
  expect(await call(asked, "a/cmd_paste")).toEqual(returned("Editor is no longer in front"));
});

test("a command without a view fails if its last word is a failure", async ({ home }) => {
  const run = async ({ arguments: { then } }) => {
    const toast = await api.showToast({ style: api.Toast.Style.Animated, title: "Sending" });
    Object.assign(toast, { style: api.Toast.Style.Failure, title: "Not sent", message: "Offline" });
    if (then) await api.showToast({ title: then });
  };
  const client = await withCommands(home, { send: noView(run, { arguments: [{ name: "then" }] }) }).stdio();
  expect(await refusal(client, "a/cmd_send")).toMatch(/Not sent: Offline/);
  expect(await call(client, "a/cmd_send", { arguments: { then: "Sent after all" } })).toMatchObject({ isError: false });
});
