// What a model reads for everyday jobs, in full and in brief. The extensions are made up, in the shapes of common ones.
import { BIN, call, Home, unpack } from "../lib/home.mjs";
import { printTable } from "../lib/measure.mjs";

/** An API's answer, passed on as it came. */
const runs = () => {
  const links = (base, names) => Object.fromEntries(names.split(" ").map((name) => [`${name}_url`, `${base}/${name}`]));
  const actor = { login: "ada", id: 7, ...links("https://api.example.com/users/ada", "avatar followers gists repos") };
  const base = "https://api.example.com/repos/acme/site";
  const repository = { name: "site", owner: actor, ...links(base, "branches commits forks issues labels pulls tags") };
  const run = (_, id) => ({
    id,
    branch: `change-${id}`,
    conclusion: id === 17 ? "failure" : "success",
    ...links(`${base}/runs/${id}`, "jobs logs artifacts cancel rerun"),
    actor,
    repository,
  });
  return { total_count: 30, runs: Array.from({ length: 30 }, run) };
};

const page = () =>
  Array.from({ length: 300 }, (_, index) =>
    index === 210
      ? "Refunds take 14 days."
      : `Paragraph ${index} of the terms, which says little in many words. `.repeat(2),
  ).join("\n\n");

const weather = () => ({ city: "Oslo", celsius: 4, sky: "overcast" });

const issues = () => {
  const h = React.createElement;
  const [rows, setRows] = React.useState(Array.from({ length: 30 }, (_, index) => index + 1));
  const others = [
    "Assign to Me",
    "Add Label",
    "Set Priority",
    "Set Milestone",
    "Subscribe",
    "Create Branch",
    "Refresh",
  ];
  const item = (number) =>
    h(api.List.Item, {
      key: number,
      title: `Issue ${number}`,
      subtitle: "The page is slow to load",
      accessories: [{ text: String(number % 5), icon: api.Icon.Bubble, tooltip: "Comments" }, { tag: "bug" }],
      actions: h(
        api.ActionPanel,
        null,
        h(api.Action.OpenInBrowser, { url: `https://example.com/acme/site/issues/${number}` }),
        h(api.Action, {
          title: "Close Issue",
          onAction: () => (setRows(rows.filter((row) => row !== number)), api.showToast({ title: `Closed ${number}` })),
        }),
        others.map((title) => h(api.Action, { key: title, title, onAction() {} })),
      ),
    });
  return h(api.List, null, rows.map(item));
};

const translate = () => {
  const h = React.createElement;
  const [{ text = "", to }, setValues] = React.useState({ to: "l0" });
  const languages = Array.from({ length: 250 }, (_, index) =>
    h(api.Form.Dropdown.Item, { key: index, value: `l${index}`, title: `Language ${index}` }),
  );
  return h(
    api.Form,
    null,
    h(api.Form.TextArea, { id: "text", value: text, onChange: (text) => setValues({ text, to }) }),
    h(api.Form.Dropdown, { id: "from" }, languages),
    h(api.Form.Dropdown, { id: "to", value: to, onChange: (to) => setValues({ text, to }) }, languages),
    h(api.Form.Description, { text: text && `${text} in ${to}` }),
  );
};

/** Each job gets `run` and `readOn`, and must have read its answer by the end. A full result needs no reading on. */
const JOBS = {
  "Did one CI run of 30 pass?": [
    /change-17","conclusion":"failure/,
    async ({ run, readOn }) => readOn(await run("runs"), { path: "runs[*].{branch,conclusion}" }),
  ],
  "Find a sentence in a long page": [
    /Refunds take 14 days/,
    async ({ run, readOn }) => readOn(await run("page"), { find: "refund" }),
  ],
  "Ask a tool with a short answer": [/overcast/, ({ run }) => run("weather")],
  "Look through a list of 30": [/Issue 30/, ({ run }) => run("cmd_issues")],
  "Close two of its items": [
    /Closed 4[^]*Closed 9/,
    async ({ run }) => {
      const { handle } = await run("cmd_issues");
      for (const item of ["Issue 4", "Issue 9"])
        await run("cmd_issues", { handle, steps: [{ item, action: "Close Issue" }] });
    },
  ],
  "Fill in a form with two long dropdowns": [
    /Hello in l200/,
    async ({ run }) => {
      const { handle } = await run("cmd_translate");
      await run("cmd_translate", { handle, steps: [{ values: { text: "Hello", to: "Language 200" } }] });
    },
  ],
};

export async function brief() {
  const home = new Home().invent("app", { runs, page, weather }, { commands: { issues, translate } });
  home.setTools({ extensions: { app: { commands: ["issues", "translate"] } } });
  try {
    const clients = [await home.stdio(), await home.stdio({ args: [BIN, "serve", "--brief"] })];
    const rows = [];
    for (const [title, job] of Object.entries(JOBS))
      rows.push([title, await bytesFor(clients[0], job), await bytesFor(clients[1], job)]);
    const sum = (column) => rows.reduce((total, row) => total + row[column], 0);
    printTable("Bytes of results for a job, with all its calls", [
      ["", "full", "brief", "brief / full"],
      ...[...rows, ["All", sum(1), sum(2)]].map(([title, full, short]) => [title, full, short, short / full]),
    ]);
  } finally {
    await home.remove();
  }
}

async function bytesFor(client, [answer, work]) {
  let read = "";
  const note = ({ text, notes, isError }) => {
    if (isError) throw new Error(text);
    read += [text, ...notes].join("");
    return text.startsWith("{") ? JSON.parse(text) : {};
  };
  await work({
    run: async (tool, input) => note(await call(client, `app/${tool}`, input)),
    readOn: async ({ result }, args) =>
      result && note(unpack(await client.callTool({ name: "read_result", arguments: { result, ...args } }))),
  });
  if (!answer.test(read)) throw new Error(`Expected ${answer} in ${read.slice(0, 500)}`);
  return Buffer.byteLength(read);
}
