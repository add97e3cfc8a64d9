import { LoggingMessageNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import { vi } from "vitest";
import { noView, withCommands } from "../../support/commands.mjs";
import { call, collect, expect, filesIn, result, test } from "../../support/fixtures.mjs";

const CONCEALED_TYPE = "org.nspasteboard.ConcealedType";

function vault() {
  const h = React.createElement;
  const row = (title, secret) => {
    const action = (name, onAction) => h(api.Action, { title: name, onAction });
    const actions = h(
      api.ActionPanel,
      null,
      h(api.Action.CopyToClipboard, { title: "Copy", content: secret, concealed: true }),
      h(api.Action.CopyToClipboard, { title: "Copy Plainly", content: `me:${secret}` }),
      h(api.Action.Paste, { title: "Paste", content: secret }),
      h(api.Action.OpenInBrowser, { title: "Open", url: `https://example.com/${encodeURIComponent(secret)}` }),
      action("Toast", () => api.showToast({ title: `It is ${secret}` })),
      action("Ask", () => api.confirmAlert({ title: `Use ${secret}?` })),
      action("Throw", () => Promise.reject(new Error(`Wrong: ${secret}`))),
      h(api.Action.Push, { title: "Show", target: h(api.Detail, { markdown: `# ${secret}` }) }),
    );
    return h(api.List.Item, { key: title, title, actions });
  };
  return h(api.List, null, row("Other", "unrelated"), row("Mail", "hunter two"), row("Card", "907"));
}

test.for([
  ["Mail", /hunter/],
  ["Card", /(?<![\w.])907(?!\w)/],
])("what %s conceals is in nothing that leaves the bridge, whichever action runs", async ([item, secret], { home }) => {
  const elicit = vi.fn().mockReturnValueOnce("decline").mockReturnValue("accept");
  const client = await withCommands(home, { vault }).stdio({ elicit });
  const logged = collect(client, LoggingMessageNotificationSchema);
  const seen = [];
  const run = async (action, more) =>
    seen.push(
      await call(
        client,
        "a/cmd_vault",
        { steps: [{ item, action }], ...more },
        { onprogress: (one) => seen.push(one) },
      ),
    );

  for (const action of ["Paste", "Paste", "Copy", "Copy Plainly", "Open", "Toast", "Ask", "Throw", "Show"])
    await run(action);
  await run("Paste", { text: "" });
  const { handle } = await result(client, "a/cmd_vault", { steps: [{ item }] });
  await run("Show", { handle });
  seen.push(await call(client, "a/cmd_vault", { handle }));

  const everything = JSON.stringify([
    seen,
    logged,
    elicit.mock.calls.map(([text]) => text),
    filesIn(home.config())
      .filter((file) => !file.endsWith(".cache"))
      .map(home.read),
  ]);
  expect(everything.split(/"/).filter((text) => secret.test(text))).toEqual([]);
  for (const trace of ["Pasted into Editor: ", "Copied: ", "It is ", "Use ", "Wrong: ", "# "])
    expect(everything).toContain(`${trace}[redacted]`);
  expect(home.mac.get("pasteboard")).toHaveProperty([CONCEALED_TYPE]);
});

test("a password that an action fetches only when it runs is concealed too", async ({ home }) => {
  const lazy = () => {
    const h = React.createElement;
    const action = (title, text) => h(api.Action, { title, onAction: () => api.Clipboard.paste(text) });
    return h(api.Detail, {
      actions: h(api.ActionPanel, null, action("Paste Password", "hunter2"), action("Paste Name", "ada")),
    });
  };
  const client = await withCommands(home, { lazy }).stdio();
  const { notes } = await call(client, "a/cmd_lazy", {
    text: "",
    steps: [{ action: "Paste Password" }, { action: "Paste Name" }],
  });
  expect(notes.map((note) => note.split(": ")[1])).toEqual(["[redacted]", "ada"]);
});

test("a concealed copy stays concealed in the next command, which reads the clipboard", async ({ home }) => {
  const generate = noView(async () => {
    await api.Clipboard.copy("s3cret", { concealed: true });
    await api.showHUD("Copied s3cret");
  });
  const show = noView(async () => api.showHUD(await api.Clipboard.readText()));
  const client = await withCommands(home, { generate, show }).stdio();
  expect((await call(client, "a/cmd_generate")).notes).toEqual(["Copied concealed content", "HUD: Copied [redacted]"]);
  expect((await call(client, "a/cmd_show")).notes).toContain("HUD: [redacted]");
});

test("stored data is no secret, but a password within it is", async ({ home }) => {
  const save = async ({ arguments: { word } }) => {
    await api.LocalStorage.setItem("projectKey", "PLATFORM");
    await api.LocalStorage.setItem("account", JSON.stringify({ user: "ada", word }));
  };
  const show = async () => {
    const { projectKey, account } = await api.LocalStorage.allItems();
    await api.showHUD(`${projectKey}-12 ${api.getPreferenceValues().teamKey}-3 ${Object.values(JSON.parse(account))}`);
  };
  const commands = { save: noView(save, { arguments: [{ name: "word", type: "password" }] }), show: noView(show) };
  const preferences = [{ name: "teamKey", type: "textfield", default: "PAYMENTS" }];
  const client = await withCommands(home, commands, { preferences }).stdio();
  await call(client, "a/cmd_save", { arguments: { word: 'open "sesame"' } });
  expect((await call(client, "a/cmd_show")).notes).toContain("HUD: PLATFORM-12 PAYMENTS-3 ada,[redacted]");
});
