import { setTimeout as sleep } from "node:timers/promises";
import { mockServer } from "../../support/fixtures.mjs";

export const yes = (remember) => ({ action: "accept", content: { confirm: true, remember } });

/**
 * A client at a level of asking, whose user gives `user.answers` in turn and otherwise says no. Extensions reach a
 * server with `send(path)`, and `sent()` gives the paths that were posted to.
 */
export async function setUp(home, { tools = {}, commands = {}, level = "changes", settings, ...options }) {
  const impatient = [];
  const server = await mockServer(home, ({ path }) => {
    if (path === "/patience") return new Promise((resolve) => impatient.push(resolve));
    return path === "/broken" ? new Response("", { status: 503 }) : "{}";
  });
  /** A yes that comes only after the signal of the extension's `patience()` has aborted. */
  const readSlowly = async () => {
    while (impatient.length === 0) await sleep(20);
    impatient.shift()("{}");
    return sleep(1000, "accept");
  };
  const withSend = (entries) =>
    Object.fromEntries(
      Object.entries(entries).map(([name, entry]) => {
        const { run, ...manifest } = typeof entry === "object" ? entry : { run: entry };
        const helpers = `const h = React.createElement, url = "${server.url}";
          const send = (path, more) => fetch(url + path, { method: "POST", ...more });
          const patience = () => {
            const stop = new AbortController();
            fetch(url + "/patience").then(() => stop.abort());
            return stop.signal;
          };`;
        return [name, { ...manifest, run: `(() => { ${helpers} return ${run}; })()` }];
      }),
    );
  home.invent("a", withSend(tools), { commands: withSend(commands), author: "me", ...options.manifest });
  home.setTools({ confirm: level, extensions: { a: { commands: Object.keys(commands), ...settings } } });

  const user = { answers: [], questions: [] };
  const elicit = async (question) => {
    user.questions.push(question);
    const answer = user.answers.shift() ?? "decline";
    return typeof answer === "function" ? answer() : answer;
  };
  const connect = (more) => home.stdio({ elicit, ...options, ...more });
  const sent = () => server.requests.filter(({ method }) => method === "POST").map(({ path }) => path);
  return {
    client: await connect(),
    connect,
    elicit,
    user,
    readSlowly,
    sent,
    requests: server.requests,
    url: server.url,
  };
}

export async function historyOf(home, ...flags) {
  return JSON.parse((await home.cli(["history", "--json", ...flags])).stdout).calls;
}
