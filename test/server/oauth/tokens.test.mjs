import { HostedClient, pairingCode, PUBLIC_URL } from "../../../scripts/lib/pairing.mjs";
import { readRecord } from "../../../src/core/clients/records";
import { resolvePaths } from "../../../src/core/settings/paths";
import { expect, filesIn, modeOf, refusal, result, test, toolNames } from "../../support/fixtures.mjs";
import { clientNames, MINUTE, publicServer, statusWith } from "../../support/hosted.mjs";

const DEAD = { status: 400, body: { error: "invalid_grant" } };
const authorize = async (home, client) => (await client.consent(await pairingCode(home))).answer.code;

test("a paired client gets its share, and removing it ends its tokens and its calls at once", async ({ home }) => {
  const wait = () =>
    api.showToast({ title: "Waiting" }).then(() => new Promise((resolve) => setTimeout(resolve, 60_000)));
  const { claude, url } = await publicServer(home.invent("a", { one: () => 1, wait }).invent("b", { two: () => 2 }));
  await claude.pair(home, ["--only", "a"]);
  const client = await home.http(url, { headers: claude.headers });
  expect([await toolNames(client), await result(client, "a/one")]).toEqual([["a", "read_result"], 1]);
  expect(await refusal(client, "b/two").catch(String)).toMatch(/unknown/i);

  let call;
  await new Promise(
    (onprogress) =>
      (call = client.callTool({ name: "a", arguments: { tool_name: "wait" } }, undefined, { onprogress })),
  );
  await home.cli(["clients", "remove", "Claude"]);
  expect([await statusWith(claude), await claude.refresh()]).toMatchObject([401, DEAD]);
  expect((await call).isError).toBe(true);

  // A new client of the same name does not bring the old tokens back.
  await new HostedClient(url).pair(home);
  expect([await statusWith(claude), await claude.refresh()]).toMatchObject([401, DEAD]);
});

test("a code needs its verifier, client, redirect and resource, and works once", async ({ home }) => {
  const { claude, skip } = await publicServer(home);
  const code = await authorize(home, claude);
  expect(await claude.exchange(code, { client_id: "other" })).toMatchObject(DEAD);
  expect((await claude.exchange(code, { resource: "https://other.test/mcp" })).body.error).toBe("invalid_target");
  expect((await claude.exchange(code, { grant_type: "client_credentials" })).status).toBe(400);
  const { headers, body } = await claude.exchange(code);
  expect([headers["cache-control"], body.token_type, body.expires_in > 3000]).toEqual(["no-store", "Bearer", true]);

  expect(await claude.exchange(code, { code_verifier: "a".repeat(43) })).toMatchObject(DEAD);
  expect(await statusWith(claude)).toBe(200);
  expect([await claude.exchange(code), await statusWith(claude)]).toMatchObject([DEAD, 401]);

  for (const changes of [
    { code_verifier: "a".repeat(43) },
    { code_verifier: undefined },
    { redirect_uri: "https://claude.ai/" },
  ]) {
    const spoiled = await authorize(home, claude);
    expect([await claude.exchange(spoiled, changes), await claude.exchange(spoiled)]).toMatchObject([
      { status: 400 },
      DEAD,
    ]);
  }
  const late = await authorize(home, claude);
  skip(5 * MINUTE);
  expect([await claude.exchange(late), await clientNames(home)]).toMatchObject([DEAD, []]);
});

test("refresh tokens rotate, retries get the newest tokens, and reuse after the grace ends the grant", async ({
  home,
}) => {
  const { claude, skip } = await publicServer(home);
  const first = (await claude.pair(home)).tokens;
  skip(61 * MINUTE);
  expect(await statusWith(claude)).toBe(401);

  const burst = await Promise.all(
    Array.from({ length: 80 }, () => claude.refresh(first.refresh_token, { scope: "a" })),
  );
  const second = claude.tokens;
  expect(new Set(burst.map(({ body }) => body.refresh_token))).toEqual(new Set([second.refresh_token]));
  expect(second.refresh_token).not.toBe(first.refresh_token);
  const third = (await claude.refresh()).body;
  skip(1.5 * MINUTE);
  expect((await claude.refresh(first.refresh_token)).body.refresh_token).toBe(third.refresh_token);
  expect([await statusWith(claude, second.access_token), await statusWith(claude)]).toEqual([200, 200]);

  // None of these is a reuse.
  expect(await claude.refresh(`${third.refresh_token.slice(0, -1)}x`)).toMatchObject(DEAD);
  expect(await claude.refresh(third.access_token)).toMatchObject(DEAD);
  expect(await claude.refresh(third.refresh_token, { client_id: "other" })).toMatchObject(DEAD);
  expect([await statusWith(claude, third.refresh_token), await statusWith(claude)]).toEqual([401, 200]);

  skip(MINUTE);
  expect(await claude.refresh(second.refresh_token)).toMatchObject(DEAD);
  expect([await statusWith(claude), await claude.refresh(), await clientNames(home)]).toMatchObject([401, DEAD, []]);
});

test("a client that never got the answer to its refresh gets it later, until those tokens are used", async ({
  home,
}) => {
  const { claude, skip } = await publicServer(home);
  const held = (await claude.pair(home)).tokens;
  const lost = (await claude.refresh()).body;
  for (const minutes of [3, 8 * 60]) {
    skip(minutes * MINUTE);
    const { body } = await claude.refresh(held.refresh_token);
    expect([body.refresh_token, body.expires_in > 3000]).toEqual([lost.refresh_token, true]);
  }
  expect([await statusWith(claude), await clientNames(home)]).toEqual([200, ["Claude"]]);
  skip(3 * MINUTE);
  expect([await claude.refresh(held.refresh_token), await clientNames(home)]).toMatchObject([DEAD, []]);
});

test("Codex may use a refresh token again for an hour", async ({ home }) => {
  const { url, skip } = await publicServer(home);
  const identity = {
    client_id: "https://chatgpt.com/oauth/codex/client.json",
    redirect_uri: "http://127.0.0.1:1/callback",
  };
  const codex = await new HostedClient(url, identity).pair(home);
  const { refresh_token } = codex.tokens;
  expect([(await codex.refresh()).status, await statusWith(codex)]).toEqual([200, 200]);
  skip(50 * MINUTE);
  expect((await codex.refresh(refresh_token)).status).toBe(200);
  skip(11 * MINUTE);
  expect(await codex.refresh(refresh_token)).toMatchObject(DEAD);
});

test("a pairing code carries a level and exceptions, and its client gets auto", async ({ home }) => {
  const { claude } = await publicServer(home.invent("a", { one: () => 1 }).invent("b", { two: () => 2 }));
  const code = await pairingCode(home, ["--confirm", "always"]);
  const file = home.config("state", "pairing.json");
  home.write(file, { ...JSON.parse(home.read(file)), confirm: undefined });
  expect((await claude.consent(code)).status).toBe(403);

  await claude.pair(home, ["--except", "b", "--confirm", "changes"]);
  expect(readRecord(resolvePaths(home.folder), "Claude")).toMatchObject({
    share: { except: ["b"] },
    confirm: "changes",
    layout: "auto",
  });
});

test("a year of refreshes leaves one small file, in which even the first token is known as spent", async ({ home }) => {
  const { claude, url, skip } = await publicServer(home);
  const idle = await new HostedClient(url).pair(home);
  const first = (await claude.pair(home)).tokens;
  for (let week = 0; week < 52; week++) {
    skip(7 * 24 * 60 * MINUTE);
    expect((await claude.refresh()).status).toBe(200);
  }
  expect(home.read(home.config("state", "grants.json")).length).toBeLessThan(3000);
  expect(await idle.refresh()).toMatchObject(DEAD);
  expect([await claude.refresh(first.refresh_token), await statusWith(claude)]).toMatchObject([DEAD, 401]);
});

test("revocation ends an access token alone, or with the refresh token the whole grant", async ({ home }) => {
  const { claude } = await publicServer(home);
  const revoke = async (token) => (await claude.send("/revoke", { form: { token } })).status;
  await claude.pair(home);
  const foreign = await claude.send("/revoke", { form: { token: claude.tokens.refresh_token, client_id: "other" } });
  expect([foreign, await statusWith(claude)]).toMatchObject([DEAD, 200]);
  expect([await revoke("unknown"), await revoke(claude.tokens.access_token), await statusWith(claude)]).toEqual([
    200, 200, 401,
  ]);
  expect([(await claude.refresh()).status, await statusWith(claude)]).toEqual([200, 200]);
  expect([await revoke(claude.tokens.refresh_token), await statusWith(claude), await claude.refresh()]).toMatchObject([
    200,
    401,
    DEAD,
  ]);
  expect(await clientNames(home)).toEqual([]);
});

test("ChatGPT gets in though it signs an assertion in place of sending its id", async ({ home }) => {
  const { url } = await publicServer(home);
  const sub = "https://chatgpt.com/oauth/client.json";
  const chatgpt = new HostedClient(url, {
    client_id: sub,
    redirect_uri: "https://chatgpt.com/connector_platform_oauth_redirect",
  });
  const assertion = {
    client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
    client_assertion: `e30.${Buffer.from(JSON.stringify({ sub })).toString("base64url")}.c2ln`,
  };
  expect((await chatgpt.exchange(await authorize(home, chatgpt), assertion)).status).toBe(200);
  expect((await chatgpt.refresh(undefined, { ...assertion, client_id: undefined })).status).toBe(200);
  expect([await statusWith(chatgpt), await clientNames(home)]).toEqual([200, ["ChatGPT"]]);
});

test("grants survive a kill at each step, hold for one public URL, and leave no secret on the disk", async ({
  home,
}) => {
  const claude = new HostedClient(await home.start(["--public-url", PUBLIC_URL]));
  const killAndRestart = async () => {
    process.kill((await home.status()).pid, "SIGKILL");
    await home.cli(["restart"]);
  };
  const typed = await pairingCode(home);
  const { code } = (await claude.consent(typed)).answer;
  await killAndRestart();
  const first = (await claude.exchange(code)).body;
  const second = (await claude.refresh()).body;
  await killAndRestart();
  expect([await statusWith(claude), (await claude.refresh(first.refresh_token)).body.access_token]).toEqual([
    200,
    second.access_token,
  ]);

  const unused = await pairingCode(home);
  const tokens = [first, second].flatMap((pair) => [pair.access_token, ...pair.refresh_token.split(".").slice(0, 2)]);
  const stored = filesIn(home.config())
    .map((file) => home.read(file))
    .join();
  expect([typed, unused, unused.replace("-", ""), code, ...tokens].filter((secret) => stored.includes(secret))).toEqual(
    [],
  );
  expect(modeOf(home.config("state", "grants.json"))).toBe(0o600);

  await home.cli(["restart", "--public-url", "https://moved.example.test"]);
  expect((await claude.send("/mcp", { headers: { ...claude.headers, host: "moved.example.test" } })).status).toBe(401);
});
