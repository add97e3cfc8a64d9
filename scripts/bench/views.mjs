import { setTimeout as sleep } from "node:timers/promises";
import { call, Home } from "../lib/home.mjs";
import { median, millisecondsOf, printTable, repeat } from "../lib/measure.mjs";

/** Between two calls of a client, the worker has time to get ready for the next. */
const PAUSE_MS = 50;
/** A view keeps its worker, so each opening starts a new one until this many views are live. */
const LIVE_VIEWS = 4;
const FIELDS = [..."abcdefgh"];

/** `length` items, which arrive after the first render. */
const list = (length, effect = "") => `() => {
  const h = React.createElement;
  const [names, setNames] = React.useState();
  React.useEffect(() => {
    Promise.resolve().then(() => setNames(Array.from({ length: ${length} }, (_, index) => "Item " + index)));
    ${effect}
  }, []);
  return h(api.List, { isLoading: !names }, (names ?? []).map((title) => {
    const action = h(api.Action, { title: "Show", onAction: () => api.showToast({ title }) });
    return h(api.List.Item, { key: title, title, actions: h(api.ActionPanel, null, action) });
  }));
}`;

const form = `() => {
  const h = React.createElement;
  const [values, setValues] = React.useState({});
  const save = h(api.Action.SubmitForm, { title: "Save", onSubmit: ({ h: title }) => api.showToast({ title }) });
  return h(api.Form, { actions: h(api.ActionPanel, null, save) }, ${JSON.stringify(FIELDS)}.map((id) =>
    h(api.Form.TextField, { key: id, id, value: values[id] ?? "", onChange: (text) => setValues({ ...values, [id]: text }) })));
}`;

const COMMANDS = {
  list: list(50),
  polling: list(50, "const poll = setInterval(() => {}, 30000); return () => clearInterval(poll);"),
  form,
  long: list(5000),
  longer: list(50_000),
};

const SEARCH_AND_ACT = [{ search: "Item 42" }, { item: "Item 42", action: "Show" }];
const FILL_IN = [{ values: Object.fromEntries(FIELDS.map((id) => [id, `text ${id}`])), action: "Save" }];

/** Each row: the command, its steps, and what its result must hold. */
const ROWS = {
  "Open a list of 50": ["list", [], '"total":50,'],
  "Open, search and run an action": ["list", SEARCH_AND_ACT, "Toast: Item 42"],
  "The same, in a view with a 30 s interval": ["polling", SEARCH_AND_ACT, "Toast: Item 42"],
  "Fill in 8 fields and submit": ["form", FILL_IN, "Toast: text h"],
};

/** The waits that a person notices. */
export async function views({ rounds }) {
  const home = new Home();
  try {
    const commands = Object.fromEntries(Object.entries(COMMANDS).map(([name, run]) => [name, { run }]));
    home.invent("app", { trivial: () => "done" }, { commands });
    const client = await home.setTools({ extensions: { app: { commands: Object.keys(COMMANDS) } } }).stdio();
    const time = (tool, input, expected) => timeCalls(() => call(client, `app/${tool}`, input), expected, rounds);

    const trivial = await time("trivial", {}, "done");
    const cold = await timeCalls(() => call(client, "app/cmd_list", {}), '"total":50,', LIVE_VIEWS);
    const rows = [
      ["A trivial tool", trivial, 1],
      [`Open a list of 50, the first ${LIVE_VIEWS} times (a new worker each)`, cold, cold / trivial],
    ];
    for (const [title, [name, steps, expected]] of Object.entries(ROWS)) {
      const taken = await time(`cmd_${name}`, { steps }, expected);
      rows.push([title, taken, taken / trivial]);
    }
    printTable(`Views, each call after a pause of ${PAUSE_MS} ms`, [["", "ms", "times a trivial tool"], ...rows]);

    const [long, longer] = [
      await time("cmd_long", {}, '"total":5000,'),
      await time("cmd_longer", {}, '"total":50000,'),
    ];
    printTable("Ten times the items, arriving after the first render", [
      ["", "5,000 items", "50,000 items", "growth"],
      ["Open (ms)", long, longer, longer / long],
    ]);
  } finally {
    await home.remove();
  }
}

/** The median, without the first call, which starts a worker. */
async function timeCalls(send, expected, rounds) {
  const [, ...times] = await repeat(rounds + 1, async () => {
    await sleep(PAUSE_MS);
    return millisecondsOf(async () => {
      const { text, notes } = await send();
      if (![text, ...notes].some((part) => part?.includes(expected)))
        throw new Error(`Expected ${expected} in ${text}`);
    });
  });
  return median(times);
}
