function write({ text }) {
  require("node:fs").writeFileSync(`${process.env.HOME}/changes/${text}`, "");
  return text;
}

const TOOLS = {
  echo: ({ text }) => text,
  store: async ({ text }) => {
    await api.LocalStorage.setItem(text, true);
    return text;
  },
  keys: async () => Object.keys(await api.LocalStorage.allItems()),
  long: ({ text }) => Array.from({ length: 1000 }, (_, row) => ({ row, text })),
  change: write,
  trusted: write,
  throw: ({ text }) => {
    throw new Error(text);
  },
  exit: () => process.exit(3),
  crash: ({ text }) =>
    new Promise(() =>
      setTimeout(() => {
        throw new Error(text);
      }),
    ),
  spawn: ({ text }) => {
    require("node:child_process").spawn("sleep", ["10"]);
    return text;
  },
  // Unlike the program of a call that succeeds, this one is the bridge's to end.
  abandon: ({ text }) => {
    require("node:child_process").spawn("sleep", [api.getPreferenceValues().sleepSeconds]);
    throw new Error(text);
  },
  refresh: async ({ text }) => {
    const client = new api.OAuth.PKCEClient({ redirectMethod: "web", providerName: "Mock", providerId: "mock" });
    const tokens = await client.getTokens();
    if (tokens.isExpired()) {
      const body = new URLSearchParams({ grant_type: "refresh_token", refresh_token: tokens.refreshToken });
      const response = await fetch(api.getPreferenceValues().tokenUrl, { method: "POST", body });
      await client.setTokens(await response.json());
    }
    return text;
  },
};

/** Stores each text that it is told to keep, and lists them. It polls for as long as it is open. */
function keeper() {
  const [text, setText] = React.useState("");
  const [kept, setKept] = React.useState([]);
  const [, poll] = React.useState(0);
  React.useEffect(() => void setInterval(() => poll(Date.now()), 3000), []);
  const keep = async () => {
    await api.LocalStorage.setItem(text, true);
    setKept([...kept, text]);
  };
  const action = React.createElement(api.Action, { title: "Keep", onAction: keep });
  const actions = React.createElement(api.ActionPanel, null, action);
  const item = React.createElement(api.List.Item, { id: "kept", title: `Kept ${kept}`, actions });
  return React.createElement(api.List, { onSearchTextChange: setText }, item);
}

/** In every client's share. */
export const COMMON = ["steady", "faulty", "toggled", "updated", "signed", "guarded"];
/** A share has some of these. */
export const PRIVATE = ["red", "green", "blue"];
export const VIEW = "steady/cmd_keeper";

export function installExtensions(home, names = [...COMMON, ...PRIVATE], manifest = {}) {
  for (const name of names) home.invent(name, TOOLS, { commands: { keeper }, ...manifest });
}
