import { call, expect, test } from "../../support/fixtures.mjs";

test("the model is told that storage is separate where the user's data is in it", async ({ home }) => {
  const add = async ({ title }) => api.LocalStorage.setItem("todos", (await api.LocalStorage.getItem("todos")) + title);
  const list = () => api.LocalStorage.getItem("todos");
  const incidental = async () => {
    for (const key of ["projects-cache", "raycast_frecency_apps", "lastSync", "accessToken"]) {
      await api.LocalStorage.setItem(key, String(Math.random()));
      await api.LocalStorage.getItem(key);
    }
    await api.LocalStorage.removeItem("never-there");
    new api.Cache().set("todos", "[]");
  };
  const commands = { wipe: { mode: "no-view", run: () => api.LocalStorage.clear() } };
  home
    .invent("a", { add, list, incidental, set: ({ key }) => api.LocalStorage.setItem(key, 1) }, { commands })
    .setTools({ extensions: { a: { commands: ["wipe"] } } });
  const client = await home.stdio();
  const told = [expect.stringMatching(/separate from Raycast's: .* in the other\.$/)];
  const notesOf = async (name, input) => (await call(client, `a/${name}`, input)).notes;

  expect(await notesOf("list")).toEqual(told);
  expect(await notesOf("incidental")).toEqual([]);
  for (const title of ["one", "two"]) expect(await notesOf("add", { title })).toEqual(told);
  for (const key of ["hashtags", "lastfm-tracks", "conversions", "sessions", "savedPasswords"])
    expect(await notesOf("set", { key }), key).toEqual(told);
  // A new worker tells anew, and a busy machine may start one.
  await expect.poll(() => notesOf("list")).toEqual([]);
  expect(await notesOf("cmd_wipe")).toEqual([expect.stringContaining('"inRaycast": true')]);
});
