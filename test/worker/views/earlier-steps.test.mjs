import { withCommands } from "../../support/commands.mjs";
import { call, expect, result, test } from "../../support/fixtures.mjs";

function issueForm() {
  const { Action, ActionPanel, Form } = api;
  const h = React.createElement;
  const [project, setProject] = React.useState("app");
  const [kind, setKind] = React.useState("task");
  const [urgent, setUrgent] = React.useState(false);
  const options = (values) => values.map((value) => h(Form.Dropdown.Item, { key: value, value, title: value }));
  const choose = (next) => next === project || [setProject(next), setKind("task"), setUrgent(false)];
  const onSubmit = (values) => api.showHUD(Object.values(values).join());
  return h(
    Form,
    { actions: h(ActionPanel, null, h(Action.SubmitForm, { title: "Save", onSubmit })) },
    h(Form.Dropdown, { id: "project", value: project, onChange: choose }, options(["app", "web", "docs"])),
    h(
      Form.Dropdown,
      { id: "kind", value: kind, onChange: setKind },
      options(project === "docs" ? ["task"] : ["task", "bug"]),
    ),
    h(Form.Checkbox, { id: "urgent", label: "Urgent", value: urgent, onChange: setUrgent }),
  );
}

test("an earlier step's choice is submitted though another field resets it, or the result says why not", async ({
  home,
}) => {
  const client = await withCommands(home, { form: issueForm }).stdio();
  const saveIn = async (project) => {
    const steps = [{ values: { kind: "bug", urgent: true } }, { values: { project }, action: "Save" }];
    return (await call(client, "a/cmd_form", { steps })).notes;
  };
  expect(await saveIn("web")).toEqual(["HUD: web,bug,true"]);
  expect(await saveIn("docs")).toEqual([expect.stringMatching(/replaced the value .* "kind"/), "HUD: docs,task,true"]);
});

test("a later page names the item that an action would go to", async ({ home }) => {
  const list = () =>
    React.createElement(
      api.List,
      null,
      ["a", "b"].map((title) => React.createElement(api.List.Item, { key: title, title })),
    );
  const client = await withCommands(home, { list }).stdio();
  expect((await result(client, "a/cmd_list")).selected).toBeUndefined();
  expect((await result(client, "a/cmd_list", { offset: 1 })).selected).toBe("a");
});
