import { setTimeout as sleep } from "node:timers/promises";
import { call, expect, mockServer, test } from "../../support/fixtures.mjs";

async function whoAmI({ url, signIn }) {
  const client = new api.OAuth.PKCEClient({ providerName: "P", redirectMethod: "web" });
  if (signIn) return client.setTokens({ accessToken: "access-0", refreshToken: "refresh-0", expiresIn: 1 });
  require("fs").appendFileSync(`${process.env.HOME}/started`, "x");
  const tokens = await client.getTokens();
  if (tokens.isExpired()) {
    const response = await fetch(url, { method: "POST", body: tokens.refreshToken });
    await client.setTokens(await response.json());
  }
  return (await client.getTokens()).scope;
}

test("a freeze during a refresh neither spends the token twice nor runs out the time limit", async ({ home }) => {
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  const provider = await mockServer(home, async () => {
    await answered;
    return { accessToken: "access-1", refreshToken: "refresh-1", expiresIn: 3600, scope: "renewed" };
  });
  home.invent("a", { whoAmI });
  const [frozen, other] = await Promise.all([home.stdio({ env: { RAYBRIDGE_TOOL_TIMEOUT: "6" } }), home.stdio()]);
  const ask = (client) => call(client, "a/whoAmI", { url: provider.url });
  await call(other, "a/whoAmI", { signIn: true });

  const calls = [ask(frozen)];
  await expect.poll(() => provider.requests).toHaveLength(1);
  calls.push(ask(frozen), ask(other));
  await expect.poll(() => home.read(home.path("started"))).toBe("xxx");
  process.kill(frozen.transport.pid, "SIGSTOP");
  await sleep(7000);
  process.kill(frozen.transport.pid, "SIGCONT");
  await sleep(100);
  answer();

  expect((await Promise.all(calls)).map(({ text }) => text)).toEqual(["renewed", "renewed", "renewed"]);
  expect(provider.requests.map(({ body }) => body)).toEqual(["refresh-0"]);
});
