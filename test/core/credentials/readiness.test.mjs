import { discoverExtensions } from "../../../src/core/catalog/discover";
import { describeNeed } from "../../../src/core/credentials/needs";
import { assessExtensions } from "../../../src/core/credentials/readiness";
import { noteLending } from "../../../src/core/settings/lending";
import { resolvePaths } from "../../../src/core/settings/paths";
import { readPreferencesFile } from "../../../src/core/settings/preferences-file";
import { readToolsConfig } from "../../../src/core/settings/tools-config";
import { expect, refusal, result, test } from "../../support/fixtures.mjs";

const plain = () => 1;
const signsIn = async ({ skip }) => {
  const client = new api.OAuth.PKCEClient({ providerName: "Chat", redirectMethod: "web" });
  return skip ?? (await client.authorizationRequest({ endpoint: "http://127.0.0.1:1", clientId: "a", scope: "" }));
};

function assess(home) {
  const paths = resolvePaths(home.folder);
  const { extensions } = discoverExtensions(paths);
  const { config } = readToolsConfig(paths, extensions);
  const [{ state, needs }] = assessExtensions(paths, extensions, config, readPreferencesFile(paths, extensions));
  return [state, Object.fromEntries([...needs].map(([id, need]) => [id, describeNeed(need)]))];
}

test("one command's preference marks that command, and the extension only if little else is exposed", ({ home }) => {
  const append = { run: plain, preferences: [{ name: "path", title: "Note", required: true }] };
  home.invent("notes", {}, { commands: { search: plain, append } });
  home.setTools({ extensions: { notes: { commands: ["*"] } } });
  expect(assess(home)).toEqual(["ready", { cmd_append: '"Note"' }]);
  home.setTools({ extensions: { notes: { commands: ["append"] } } });
  expect(assess(home)).toEqual(["needs-preference", { cmd_append: '"Note"' }]);
});

test("a sign-in that few tools can ask for marks them once one was refused, and not the extension", async ({
  home,
}) => {
  home.invent("timer", { start: plain, stop: plain, post: signsIn });
  expect(assess(home)).toEqual(["ready", {}]);
  await refusal(await home.stdio(), "timer/post");
  expect(assess(home)).toEqual(["ready", { post: "a sign-in" }]);
});

test("only a tool that can sign in shows that the others do without", async ({ home }) => {
  const client = await home.invent("meet", { join: plain, list: signsIn, plan: signsIn }).stdio();
  const lacking = ["needs-sign-in", { list: "a sign-in", plan: "a sign-in" }];
  await result(client, "meet/join");
  expect(assess(home)).toEqual(lacking);
  await result(client, "meet/list", { skip: 1 });
  expect(assess(home)).toEqual(["ready", {}]);
  await refusal(client, "meet/plan");
  await result(client, "meet/join");
  expect(assess(home)).toEqual(lacking);
  await result(client, "meet/list", { skip: 1 });
  expect(assess(home)).toEqual(["ready", {}]);
});

test("a call that failed for want of Raycast AI makes lending a need, until that is on", async ({ home }) => {
  const ask = ({ isOptional }) => api.AI.ask("?").catch((error) => isOptional ?? Promise.reject(error));
  const client = await home.invent("shell", { ask }).stdio();
  await result(client, "shell/ask", { isOptional: true });
  expect(assess(home)).toEqual(["ready", {}]);
  await refusal(client, "shell/ask");
  expect(assess(home)).toEqual(["needs-lending", { ask: expect.stringMatching(/^Raycast AI.* once lending is on$/) }]);
  noteLending(resolvePaths(home.folder), { AI: false });
  expect(assess(home)).toEqual(["needs-lending", { ask: expect.stringMatching(/does not give this user$/) }]);
  noteLending(resolvePaths(home.folder), { AI: true });
  expect(assess(home)).toEqual(["ready", {}]);
});
