import { call, expect, test } from "../../support/fixtures.mjs";
import { serveViews } from "./show.mjs";

test("an action that outlasts the wait is not to be run again, and the handle gives its end", async ({ home }) => {
  const { client } = await serveViews(home, {
    form: `() => h(Form, { actions: panel(h(Action.SubmitForm, { title: "Send", async onSubmit() {
      await new Promise((resolve) => setTimeout(resolve, 13000));
      await say("Sent");
    } })) })`,
  });
  const { text, notes } = await call(client, "a/cmd_form", { steps: [{ action: "Send" }] });
  const { handle, stillLoading } = JSON.parse(text);
  expect([stillLoading, notes]).toEqual([
    true,
    [expect.stringMatching(/^"Send" has been started.*Do not run it again/)],
  ]);
  expect((await call(client, "a/cmd_form", { handle })).notes).toEqual(["Toast: Sent"]);
});
