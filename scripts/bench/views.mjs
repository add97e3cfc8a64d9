import { setTimeout as sleep } from "node:timers/promises";
import { call, Home } from "../lib/home.mjs";
import { median, millisecondsOf, printTable, repeat, THINKING_MS } from "../lib/measure.mjs";

/** Between two calls of a client, the worker has time to get ready for the next. */
const PAUSE_MS = 50;
/** A view keeps its worker, so this many openings each need a new one, until old views make room. */
const FIRST_OPENINGS = 5;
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

/** Installs the extension "app", with a trivial tool and these views. */
export function installViews(home) {
  const commands = Object.fromEntries(Object.entries(COMMANDS).map(([name, run]) => [name, { run }]));
  home.invent("app", { trivial: () => "done" }, { commands });
  return home.setTools({ extensions: { app: { commands: Object.keys(COMMANDS) } } });
}

/** The waits that a person notices. */
export async function views({ rounds }) {
  const home = installViews(new Home());
  try {
    const firstOpenings = async (pauseMs) => {
      const client = await home.stdio();
      await sleep(THINKING_MS);
      const open = () => call(client, "app/cmd_list", {});
      return timeCalls(open, '"total":50,', FIRST_OPENINGS, pauseMs).finally(() => client.close());
    };
    // Fills the compile caches.
    await firstOpenings(PAUSE_MS);
    const first = [await firstOpenings(THINKING_MS), await firstOpenings(PAUSE_MS)];

    const client = await home.stdio();
    const time = async (tool, input, expected) => {
      const send = () => call(client, `app/${tool}`, input);
      await timeCalls(send, expected, FIRST_OPENINGS, PAUSE_MS);
      return timeCalls(send, expected, rounds, PAUSE_MS);
    };
    await sleep(THINKING_MS);
    const rows = { "A trivial tool": await time("trivial", {}, "done") };
    for (const [title, [name, steps, expected]] of Object.entries(ROWS))
      rows[title] = await time(`cmd_${name}`, { steps }, expected);
    rows[`Open the list, a server's first ${FIRST_OPENINGS} times, ${THINKING_MS} ms apart`] = first[0];
    rows[`The same, ${PAUSE_MS} ms apart`] = first[1];
    printTable(`Views, each call after a pause of ${PAUSE_MS} ms; medians of ${rounds} calls`, [
      ["", "ms", "times a trivial tool"],
      ...Object.entries(rows).map(([title, taken]) => [title, taken, taken / rows["A trivial tool"]]),
    ]);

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

async function timeCalls(send, expected, calls, pauseMs) {
  const times = await repeat(calls, async () => {
    await sleep(pauseMs);
    return millisecondsOf(async () => {
      const { text, notes } = await send();
      if (![text, ...notes].some((part) => part?.includes(expected)))
        throw new Error(`Expected ${expected} in ${text}`);
    });
  });
  return median(times);
}
