import { call, expect, refusal, result, test } from "../../support/fixtures.mjs";

test("an extension built for API 2.x finds what that added, in production mode", async ({ home }) => {
  const look = async () => {
    const { AI, captureMemorySnapshot, environment } = { ...api };
    captureMemorySnapshot("start");
    const failures = [AI.refreshModels(), AI.experimental_decide({})].map((call) => call.catch(String));
    return [
      [environment.entryPointType, environment.entryPointName, environment.entryPointMode],
      AI.Model["xAI_Grok-4.6"],
      await Promise.all(failures),
      process.env.NODE_ENV,
    ];
  };
  const client = await home.invent("a", { look }).stdio({ env: { NODE_ENV: "development" } });
  expect(await result(client, "a/look")).toEqual([
    ["tool", "look", "no-view"],
    "xai-grok-4.6",
    Array(2).fill(expect.stringContaining("is not available through RayBridge")),
    "production",
  ]);
});

test("a bundle id may have two parts, and a name may have a dot", async ({ home }) => {
  home.mac.set("applications", { "-b": ["md.obsidian"], "-a": ["zoom.us", "Notes.app"] });
  const client = await home.invent("a", { open: ({ app }) => api.open("/file", app) }).stdio();
  for (const app of ["md.obsidian", { bundleId: "md.obsidian" }, "zoom.us", "Notes.app"])
    expect(await call(client, "a/open", { app })).toMatchObject({ isError: false });
  expect(home.mac.calls("open").map(([flag, app]) => `${flag} ${app}`)).toEqual([
    "-b md.obsidian",
    "-b md.obsidian",
    "-b zoom.us",
    "-a zoom.us",
    "-a Notes.app",
  ]);
  expect(await refusal(client, "a/open", { app: "no.such" })).toContain("Unable to find no.such");
});
