import { parseTool } from "../../scripts/bench/installed.mjs";
import { expect, test } from "../support/fixtures.mjs";

test("the benchmark takes a built extension's tool, and says what is wrong with one", ({ home }) => {
  const folder = home.invent("notes", { find: () => 1 }, { folder: "my notes" }).extension("my notes");
  expect(parseTool(`${folder}/find {"path":"a/b {c}"}`)).toEqual({
    folder,
    name: "notes/find",
    input: { path: "a/b {c}" },
  });
  expect(parseTool(`${folder}/find`).input).toEqual({});
  expect(() => parseTool("notes")).toThrow("EXTENSION/TOOL");
  expect(() => parseTool(`${folder}/lose`)).toThrow('has no tool "lose"');
  expect(() => parseTool(`${folder}/find {path}`)).toThrow("is not JSON");
});
