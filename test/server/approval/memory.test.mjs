/* global h, send */
import { setTimeout as sleep } from "node:timers/promises";
import { listApprovals } from "../../../src/core/approvals/answers";
import { allowNextTry, listQuestions } from "../../../src/core/approvals/questions";
import { addClient, removeClient } from "../../../src/core/clients/registry";
import { resolvePaths } from "../../../src/core/settings/paths";
import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";
import { setUp, yes } from "./asking.mjs";

const post = async ({ to = "all" }) => (await send(`/${to}`)).status;
const tools = { post, other: post };

test("always holds for one client and one tool, until it is withdrawn or the client ends", async ({ home }) => {
  const paths = resolvePaths(home.folder);
  const { client: stranger, elicit, user } = await setUp(home, { tools });
  const { url } = await home.serveHttp();
  const connect = () => {
    const { key } = addClient(paths, { name: "laptop", kind: "key", share: "all" });
    return home.http(url, { elicit, headers: { Authorization: `Bearer ${key}` } });
  };
  const laptop = await connect();
  user.answers = [yes("always")];
  await result(laptop, "a/post");
  await result(laptop, "a/post", { to: "ann" });
  expect(user.questions).toEqual([expect.stringMatching(/^Asked by the client "laptop"\n/)]);
  await refusal(laptop, "a/other");
  await refusal(stranger, "a/post");

  expect((await home.cli(["approvals"])).stdout).toMatch(/^\w{8} laptop may use a\/post always\n/);
  expect((await home.cli(["approvals", "remove", "a/other"])).stderr).toMatch(/No remembered answer matches/);
  expect((await home.cli(["approvals", "remove", "a/post"])).stdout).toBe("Withdrawn: laptop may use a/post always");
  await refusal(laptop, "a/post");

  user.answers = [yes("always")];
  await result(laptop, "a/post");
  removeClient(paths, "laptop");
  await refusal(await connect(), "a/post");
  expect(listApprovals(paths)).toEqual([]);
});

test("a yes for the session ends with it, also when its bridge is killed", async ({ home }) => {
  const paths = resolvePaths(home.folder);
  const { client, connect, user } = await setUp(home, { tools });
  user.answers = [yes("session")];
  await result(client, "a/post");
  await result(client, "a/post");
  await refusal(await connect(), "a/post");
  expect(listApprovals(paths)).toMatchObject([{ tool: "post", remember: "session" }]);
  process.kill(client.transport.pid, "SIGKILL");
  await expect.poll(() => listApprovals(paths)).toEqual([]);
});

test("over HTTP, a session's yes is not its key's, and ends when the session does", async ({ home }) => {
  const { elicit, user } = await setUp(home, { tools });
  const { url } = await home.serveHttp();
  const [first, second] = [await home.http(url, { elicit }), await home.http(url, { elicit })];
  user.answers = [yes("session")];
  await result(first, "a/post");
  await refusal(second, "a/post");
  await first.transport.terminateSession();
  await expect.poll(() => listApprovals(resolvePaths(home.folder))).toEqual([]);
});

test("an action is remembered alone, also from the Mac's dialog", async ({ home }) => {
  const view = () => {
    const actions = ["Star", "Archive"].map((title) =>
      h(api.Action, { key: title, title, onAction: () => send(`/${title}`) }),
    );
    return h(api.Detail, { markdown: "Hi", actions: h(api.ActionPanel, {}, actions) });
  };
  const { client, sent } = await setUp(home, { commands: { view }, elicit: undefined });
  home.mac.set("dialog", { button: "Always" });
  await result(client, "a/cmd_view", { steps: [{ action: "Star" }] });
  home.mac.set("dialog", { button: "Don't Allow" });
  await refusal(client, "a/cmd_view", { steps: [{ action: "Star" }, { action: "Archive" }] });
  expect(sent()).toEqual(["/Star", "/Star"]);
});

test("a question that nobody answered waits, and can be allowed for one try of the same thing", async ({ home }) => {
  const paths = resolvePaths(home.folder);
  const { client, sent } = await setUp(home, { tools, elicit: undefined });
  await refusal(client, "a/post", { to: "ann", note: "Hi" });
  await refusal(client, "a/post", { to: "ann", note: "Hi" });
  const [question, ...others] = listQuestions(paths);
  expect([question.text, others]).toEqual([expect.stringMatching(/Send POST \S+\/ann\n/), []]);

  expect(allowNextTry(paths, question.id)).toBe(true);
  await refusal(client, "a/post", { to: "ann", note: "Bye" });
  await refusal(client, "a/other", { to: "ann", note: "Hi" });
  await result(client, "a/post", { note: "Hi", to: "ann" });
  await refusal(client, "a/post", { to: "ann", note: "Hi" });
  expect(sent()).toEqual(["/ann"]);
});

test("Codex's own instant decline goes on to the dialog, and its user's does not", async ({ home }) => {
  const { client: script, connect, user, sent } = await setUp(home, { tools });
  const codex = await connect({ name: "codex-mcp-client" });
  expect((await call(codex, "a/post")).text).toMatch(/^This needs the user's confirmation/);
  home.mac.set("dialog", { button: "Allow" });
  await result(codex, "a/post");
  expect(await refusal(script, "a/post")).toMatch(/declined/);
  user.answers = [() => sleep(2100, "decline")];
  expect(await refusal(codex, "a/post")).toMatch(/declined/);
  expect([sent(), home.mac.calls("osascript").length]).toEqual([["/all"], 2]);
});
