import { existsSync } from "node:fs";
import { addQuestion } from "../../src/core/approvals/questions";
import { appendToHistory, isHistoryOn } from "../../src/core/history/history";
import { resolvePaths } from "../../src/core/settings/paths";
import { call, expect, refusal, test } from "../support/fixtures.mjs";
import { installRayBridge, menuText } from "../support/raycast-app.mjs";

const save = {
  run: ({ name }) => require("fs").writeFileSync(`${process.env.HOME}/${name}`, ""),
  input: { type: "object", properties: { name: { type: "string" } } },
};
const subject = { client: "default", clientId: "default", extension: "a", tool: "save" };
const entry = { ...subject, durationMs: 5, actions: [], effects: [], questions: [], outcome: "ok" };
const rowsOf = ({ sections }) => sections?.flatMap(({ items }) => items) ?? [];

/** A server at the level `changes`, and a client whose questions nobody answers. */
async function setUp(home) {
  const raycast = await installRayBridge(home.invent("a", { save }));
  await raycast.run("toggle-server");
  const client = await home.http((await home.status()).url);
  return {
    raycast,
    client,
    history: (...steps) => raycast.run("history", { steps }),
    saves: async (name) => !(await call(client, "a/save", { name })).isError && existsSync(home.path(name)),
  };
}

test("an unanswered question waits in the menu, which shows what it allows, for one try", async ({ home }) => {
  const { raycast, saves } = await setUp(home);
  expect(await saves("first")).toBe(false);
  const { icon, items } = await raycast.click(/default: a\/save/, "Allow for the Next Try");
  expect([icon, menuText(items)]).toEqual([
    "menu-attention.png",
    expect.stringMatching(/Waiting for Your Answer[^]*Write .*first\n[^]*Input: {"name":"first"}/),
  ]);
  expect((await raycast.tick()).icon).toBe("menu-running.png");
  expect([await saves("other"), await saves("first"), await saves("first")]).toEqual([false, true, false]);
});

test("a question that the menu cannot show whole is allowed only in History", async ({ home }) => {
  const text = `${"echo ".repeat(400)}; rm thesis.txt`;
  addQuestion(resolvePaths(home.folder), { ...subject, id: "long", at: Date.now(), text });
  const raycast = await installRayBridge(home);
  const { items } = await raycast.click(/a\/save/, "Read It All");
  expect(menuText(items)).not.toContain("Allow for the Next Try");
  const [{ name, context }] = raycast.all("launch");
  expect(rowsOf(await raycast.run(name, { context }))[0].detail.markdown).toContain("rm thesis");
  expect(rowsOf(await raycast.run(name, { steps: [{ item: "long", action: "Allow for the Next Try" }] }))).toEqual([]);
});

test("Recent Calls leads to a call, where it is allowed always, withdrawn, always asked about or turned off", async ({
  home,
}) => {
  const { raycast, client, history, saves } = await setUp(home);
  await saves("first");
  await raycast.click("Recent Calls", "1. a/save");
  const { id } = raycast.all("launch").at(-1).context;
  const { markdown } = rowsOf(await history({ item: id })).find((row) => row.id === id).detail;
  expect(markdown).toMatch(/unanswered[^]*default[^]*"name": "first"[^]*Questions[^]*Write .*first[^]*Not answered/);

  const allow = { item: id, action: "Allow Always" };
  await history(allow);
  expect(await saves("second")).toBe(true);
  const answers = await history({ item: id, action: "Show Remembered Answers" });
  expect(answers.sections).toMatchObject([
    { title: "default", items: [{ title: "a/save", subtitle: "Allowed always" }] },
  ]);
  await raycast.run("history", { context: { screen: "answers" }, steps: [{ action: "Withdraw" }] });
  expect(await saves("third")).toBe(false);

  await history(allow, { item: id, action: "Always Ask" });
  expect([await saves("fourth"), JSON.parse(home.read(home.config("tools.json"))).extensions.a.confirm]).toEqual([
    false,
    { save: "always" },
  ]);
  await history({ item: id, action: "Turn Tool Off" });
  expect(await refusal(client, "a/save")).toMatch(/turned off/);
});

test("outside text stays text", async ({ home }) => {
  const text = "```\n![x](https://example.test/pixel)";
  appendToHistory(resolvePaths(home.folder), {
    ...entry,
    id: "1",
    at: Date.now(),
    client: text,
    input: { text },
    actions: [{ action: text, item: text }],
    effects: [{ kind: "program", text, isChange: true, failure: text }],
    questions: [{ text, answer: "no" }],
  });
  const [{ detail }] = rowsOf(await (await installRayBridge(home)).run("history"));
  const outsideCode = detail.markdown.replace(/^(`{4,}).*\n[^]*?\n\1$/gm, "");
  expect([outsideCode.includes("![x]"), outsideCode.match(/\\!\\\[x/g).length]).toEqual([false, 5]);
});

test("a search reaches past the rows on show, and the history is cleared and turned off", async ({ home }) => {
  const paths = resolvePaths(home.folder);
  const add = (index) =>
    appendToHistory(paths, { ...entry, id: `c${index}`, at: Date.now() - 1e6 + index, input: `n${index}.` });
  for (let index = 0; index < 300; index++) add(index);
  const raycast = await installRayBridge(home);
  const idsAfter = async (...steps) => rowsOf(await raycast.run("history", { steps })).map(({ id }) => id);
  expect(await idsAfter({ search: "SAVE n7." })).toEqual(["c7"]);
  expect(await idsAfter({ action: "Clear History" }, { action: "Turn History Off" })).toEqual([]);
  expect(isHistoryOn(paths)).toBe(false);
  await idsAfter({ action: "Turn History On" });
  expect(isHistoryOn(paths)).toBe(true);
});
