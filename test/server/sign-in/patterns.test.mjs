import { existsSync } from "node:fs";
import { call, expect, filesIn, refusal, result, test } from "../../support/fixtures.mjs";
import { setUpPatterns } from "../../support/sign-in-patterns.mjs";

const TOKEN_IN_STORAGE = `
  async function token() {
    if (!(await LocalStorage.getItem("token"))) {
      const tokens = await obtain();
      await LocalStorage.setItem("token", tokens.access_token);
      await LocalStorage.setItem("refresh", tokens.refresh_token);
    }
    return LocalStorage.getItem("token");
  }`;
const PLAIN_TOOL = "export default async () => act(await signIn());";
const inEffect = (work) => `
  export default function Show() {
    const [text, setText] = useState("");
    useEffect(() => void (async () => { ${work} })().then(() => setText("done")), []);
    return <Detail markdown={text} />;
  }`;

/** `keys`: what is in LocalStorage afterwards. */
const TOOLS = {
  "with-access-token": { tool: "export default withAccessToken(service())(() => act(getAccessToken().token));" },
  "built-in-service": {
    tool: `const linear = OAuthService.linear({ scope: "all", bodyEncoding: "url-encoded", ...urls });
      export default async () => act(await linear.authorize());`,
  },
  "token-in-storage": {
    tool: `${TOKEN_IN_STORAGE} export default async () => act(await token());`,
    keys: ["refresh", "token"],
  },
  "work-after-tokens": {
    tool: `export default async () => {
      if ((await LocalStorage.getItem("scope")) !== "v2" || new Cache().get("v") !== "2") await client.removeTokens();
      if (!(await client.getTokens())) {
        await client.setTokens(await obtain());
        await LocalStorage.setItem("scope", "v2");
        new Cache().set("v", "2");
      }
      return act(await signIn());
    };`,
    keys: ["scope"],
  },
  "action-in-storage": {
    tool: `${TOKEN_IN_STORAGE} export default async () => {
      await LocalStorage.setItem("runs", ((await LocalStorage.getItem("runs")) ?? 0) + 1);
      const bearer = await token();
      if (!(await LocalStorage.getItem("todo"))) await LocalStorage.setItem("todo", "added");
      return act(bearer);
    };`,
    keys: ["refresh", "token"],
  },
  "action-with-new-keys": {
    tool: `${TOKEN_IN_STORAGE} export default async () => {
      const bearer = await token();
      await LocalStorage.setItem("todo-" + Math.random(), "added");
      return act(bearer);
    };`,
    keys: ["refresh", "token"],
  },
  "discovery-and-registration": {
    tool: `export default async () => {
      await fetch(server + "/ping").catch(() => {});
      if (!(await client.getTokens())) {
        const metadata = await (await fetch(server + "/.well-known/oauth-authorization-server")).json();
        const body = JSON.stringify({ redirect_uris: [] });
        const { client_id } = await (await fetch(metadata.registration_endpoint, { method: "POST", body })).json();
        await LocalStorage.setItem("client", client_id);
        await client.setTokens(await obtain(client_id));
      }
      return act(await signIn());
    };`,
    keys: ["client"],
  },
  "node-http": {
    tool: `const request = (url, body) => new Promise((resolve, reject) => {
        const headers = { "Content-Type": "application/x-www-form-urlencoded", "Content-Length": String(body).length };
        require("http").request(url, { method: "POST", headers }, resolve).on("error", reject).end(String(body));
      });
      export default async () => {
        const { fetch } = globalThis;
        globalThis.fetch = async (url, { body }) => new Response(await request(url, body));
        const token = await signIn().finally(() => (globalThis.fetch = fetch));
        await request(server + "/api/act", "");
        return act(token);
      };`,
  },
  parallel: {
    tool: `const acme = service();
      export default async () => act((await Promise.all(Array.from({ length: 6 }, acme.authorize)))[5]);`,
  },
  "parallel-in-storage": {
    tool: `${TOKEN_IN_STORAGE} export default async () => act((await Promise.all([token(), token(), token()]))[0]);`,
    keys: ["refresh", "token"],
  },
  "metadata-document": {
    tool: `const hosted = newClient(OAuth.RedirectMethod.ClientIdMetadataDocument);
      export default async () => {
        if (!(await hosted.getTokens())) await hosted.setTokens(await obtain(null, hosted));
        const answer = await act(await signIn());
        return answer.client === OAuth.clientIdMetadataDocument && answer;
      };`,
  },
};

/** `actions`: what the view loads when it opens. */
const VIEWS = {
  "in-effect": { tool: PLAIN_TOOL, view: inEffect("await new Promise((go) => setTimeout(go, 100)); await signIn();") },
  "fetch-around": {
    tool: PLAIN_TOOL,
    view: inEffect(`await fetch(server + "/config");
      await LocalStorage.setItem("user", (await act(await signIn())).user);`),
    actions: ["/config", "/api/act"],
    keys: ["user"],
  },
  "view-with-storage": {
    tool: `${TOKEN_IN_STORAGE} export default async () => act(await token());`,
    view: TOKEN_IN_STORAGE + inEffect("await token();"),
    keys: ["refresh", "token"],
  },
  button: {
    tool: "export default async () => act((await client.getTokens()).accessToken);",
    view: `export default () => (
      <Detail actions={<ActionPanel><Action title="Help" /><Action title="Sign In with Acme" onAction={signIn} /></ActionPanel>} />
    );`,
  },
};

const storedKeys = (home, name) =>
  filesIn(home.config("data", name, "storage-v1"))
    .map((file) => JSON.parse(home.read(file)).key)
    .sort();

test.for([
  ["a tool's sign-in works, and its action does not run", TOOLS],
  ["a view is opened, and signs in as it would in Raycast", VIEWS],
])("%s", { timeout: 240_000 }, async ([, patterns], { home }) => {
  const { client, manage } = await setUpPatterns(home, patterns);
  for (const [name, { keys = [], actions = [] }] of Object.entries(patterns)) {
    const said = await manage(name, "Sign In");
    expect.soft({ ...said, keys: storedKeys(home, name) }, name).toEqual({
      detail: expect.stringMatching(/: Ready[^]*: signed in/),
      failures: [],
      consents: 1,
      actions,
      keys,
    });
    expect.soft((await call(client, `${name}/act`)).text, name).toContain('"user":"ada"');
  }
  expect(filesIn(home.config("state")).filter((file) => file.includes("sign-in-"))).toEqual([]);
});

test("where a sign-in cannot be had without the action, it says why, and nothing is done", async ({ home }) => {
  const { manage } = await setUpPatterns(home, {
    before: { tool: `export default async () => { await fetch(server + "/config"); await signIn(); };` },
    between: {
      tool: `export default async () => { const t = await obtain(); await act(t); await client.setTokens(t); };`,
    },
    mixed: {
      tool: `export default async () => {
        const { token = (await obtain()).access_token, runs = 0 } = JSON.parse((await LocalStorage.getItem("all")) ?? "{}");
        await LocalStorage.setItem("all", JSON.stringify({ token, runs: runs + 1 }));
      };`,
    },
    always: {
      tool: `export default async () => {
        await obtain();
        await LocalStorage.setItem("todo", "added");
        require("fs").writeFileSync(process.env.HOME + "/acted", "");
      };`,
    },
  });
  const reasons = {
    before: /did not ask for a sign-in\. "act" first tried to send a GET request to 127\.0\.0\.1/,
    between: /nothing was stored: It was stopped when it tried to send a POST request/,
    mixed: /nothing was stored: mixed keeps its sign-in together with data that "act" changes/,
    always: /nothing was stored: It was stopped when it tried to change a file/,
  };
  for (const [name, reason] of Object.entries(reasons)) {
    const { failures, actions } = await manage(name, "Sign In");
    expect
      .soft([failures, actions, filesIn(home.config("data", name))], name)
      .toEqual([[expect.stringMatching(reason)], [], []]);
  }
  expect(existsSync(home.path("acted"))).toBe(false);
});

test("one refresh serves all, and only a provider's refusal is blamed on the sign-in", async ({ home }) => {
  const { client, provider, manage, setPreferences } = await setUpPatterns(home, {
    a: {
      tool: `const acme = service();
        const later = (ms) => new Promise((go) => setTimeout(go, ms)).then(acme.authorize);
        export default withAccessToken(acme.personalAccessToken ? acme : { authorize: async () => "" })(async ({ fail }) => {
          const tokens = personalAccessToken ? [] : await Promise.all([0, 0, 0, 0, 0, 0, 2, 5].map(later));
          if (fail) throw new Error("Acme answered " + (await fetch(server + fail)).status);
          return new Set(tokens).size;
        });`,
    },
  });
  const expire = () => {
    const [file] = filesIn(home.config("data", "a", "tokens"));
    home.write(file, home.read(file).replace(/"expiresIn":\d+/, '"expiresIn":1'));
  };
  const failure = async (input) => {
    const { text, notes } = await call(client, "a/act", input);
    return [text, ...notes.filter((note) => !note.startsWith("This may be why"))].join("\n");
  };
  await manage("a", "Sign In");
  expire();
  expect([await result(client, "a/act"), provider.refreshes()]).toEqual([1, 1]);

  expire();
  provider.outage = () => new Response(null, { status: 503 });
  expect(await failure()).toBe("Acme could not be reached, or is out of order. Try again later.");
  setPreferences({ server: "http://127.0.0.1:1" });
  expect(await failure()).toMatch(/^fetch failed[^\n]*$/);
  setPreferences({ personalAccessToken: "personal" });
  expect(await failure({ fail: "/missing" })).toBe("Acme answered 404");
  expect(await failure({ fail: "/api/me" })).toBe("Acme answered 401");
  expect((await manage("a")).detail).toContain(": Ready");

  setPreferences();
  provider.outage = () => ({ error: "bad_refresh_token" });
  expect(await failure()).toMatch(/holds no access token\.\nThe sign-in has expired/);
  provider.outage = undefined;
  expect(await result(client, "a/act")).toBe(1);
});

test("a warning goes once a call has worked", async ({ home }) => {
  const tool = "export default async () => personalAccessToken ?? signIn();";
  const { client, manage, setPreferences } = await setUpPatterns(home, { guessed: { tool }, refused: { tool } });
  expect(await refusal(client, "refused/act")).toContain("sign in to Acme");
  setPreferences({ personalAccessToken: "personal" });
  for (const name of ["guessed", "refused"]) {
    expect((await manage(name)).detail).toContain("Needs a Sign-In");
    expect((await call(client, `${name}/act`)).isError).toBe(false);
    expect((await manage(name)).detail).toContain(": Ready");
  }
});
