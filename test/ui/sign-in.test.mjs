import { expect, result, test } from "../support/fixtures.mjs";
import { setUpPatterns } from "../support/sign-in-patterns.mjs";

const withService = (service) => ({
  tool: `export default withAccessToken(${service})(() => act(getAccessToken().token));`,
});

test("Sign In passes on Slack's extra parameters, and names the scopes in them", async ({ home }) => {
  const options = `{ client, clientId: "c", scope: "all", extraParameters: { user_scope: "chat:write" }, bodyEncoding: "url-encoded", ...urls }`;
  const { provider, raycast, manage, client } = await setUpPatterns(home, {
    slack: withService(`new OAuthService(${options})`),
  });
  expect((await manage("slack", "Sign In")).failures).toEqual([]);
  expect(provider.requests[0]).toMatchObject({ path: "/authorize", query: { user_scope: "chat:write" } });
  expect(raycast.all("alert")).toEqual([expect.stringContaining("Scopes: all chat:write")]);
  expect(await result(client, "slack/act")).toMatchObject({ user: "ada" });
});

test("Sign In follows Google's redirect to the app", async ({ home }) => {
  const google = withService(`OAuthService.google({ clientId: "c", scope: "mail", ...urls })`);
  const { provider, manage, client } = await setUpPatterns(home, { google });
  expect((await manage("google", "Sign In")).failures).toEqual([]);
  expect(provider.requests[0].query.redirect_uri).toBe("com.raycast:/oauth?package_name=Extension");
  expect(await result(client, "google/act")).toMatchObject({ user: "ada" });
});

test("why a sign-in failed stands whole in the extension's detail", async ({ home }) => {
  const { manage } = await setUpPatterns(home, {
    quiet: { tool: "export default () => typeof signIn + signIn.name;" },
  });
  const { detail, failures } = await manage("quiet", "Sign In");
  const reason = /### Not Signed In\n\n(.*)/.exec(detail)[1].replaceAll("\\", "");
  expect([reason, failures]).toEqual([
    expect.stringContaining("did not ask for a sign-in"),
    [expect.stringContaining(reason)],
  ]);
});
