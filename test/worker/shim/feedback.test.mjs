import { LoggingMessageNotificationSchema, ProgressNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import { describe } from "vitest";
import { noView, withCommands } from "../../support/commands.mjs";
import { call, collect, expect, test } from "../../support/fixtures.mjs";

const STORAGE_NOTE = expect.stringContaining("own storage");

describe("toasts and HUDs", () => {
  test("become progress where the client asks for it, else log messages at its level", async ({ home }) => {
    const client = await home.install("notes").stdio();
    const [progress, logged] = [
      collect(client, ProgressNotificationSchema),
      collect(client, LoggingMessageNotificationSchema),
    ];
    await client.callTool({
      name: "notes",
      arguments: { tool_name: "add-note", input: { title: "a" } },
      _meta: { progressToken: "p" },
    });
    expect(await call(client, "notes/add-note", { title: "b" })).toMatchObject({ notes: [STORAGE_NOTE] });
    await client.setLoggingLevel("error");
    await call(client, "notes/add-note", { title: "c" });
    expect(progress.map(({ progress, message }) => [progress, message])).toEqual([
      [1, "Saving"],
      [2, "Saved"],
    ]);
    expect(logged.map(({ data }) => data)).toEqual(["Saving", "Saved"]);
  });

  test("a spinner is in a command's result only while it is on show", async ({ home }) => {
    const run = async () => {
      const spin = (title) => api.showToast({ style: api.Toast.Style.Animated, title });
      await spin("Replaced");
      Object.assign(await spin("Saving"), { style: api.Toast.Style.Success, title: "Saved" });
      await spin("Before a HUD");
      await api.showHUD("Sent");
      await api.showToast(api.Toast.Style.Failure, "Busy");
      await (await spin("Retrying")).hide();
    };
    const left = () => api.showToast({ style: api.Toast.Style.Animated, title: "Uploading" });
    const client = await withCommands(home, { run: noView(run), left: noView(left) }).stdio();
    expect(await call(client, "a/cmd_run")).toEqual({
      text: "Done.",
      notes: ["Toast: Saved", "HUD: Sent", "Failure: Busy"],
      isError: false,
    });
    expect((await call(client, "a/cmd_left")).notes).toEqual(["Toast: Uploading"]);
  });

  test("a failure toast and the final HUD follow the result", async ({ home }) => {
    const run = async () => {
      const mended = await api.showToast(api.Toast.Style.Failure, "At first");
      mended.style = api.Toast.Style.Success;
      const toast = await api.showToast({ style: api.Toast.Style.Animated, title: "Sending" });
      Object.assign(toast, { style: api.Toast.Style.Failure, title: "Not sent", message: "Offline" });
      await api.showHUD("Early");
      await api.showHUD("Final");
      return toast.title;
    };
    const outcome = await call(await home.invent("a", { run }).stdio(), "a/run");
    expect({ ...outcome, notes: outcome.notes.sort() }).toEqual({
      text: "Not sent",
      notes: ["Failure: Not sent: Offline", "HUD: Final"],
      isError: false,
    });
  });
});
