import { parseTool } from "../../scripts/bench/installed.mjs";
import { expect, test } from "../support/fixtures.mjs";

test("the benchmark takes an installed extension's tool, and says what is wrong with one", ({ home }) => {
  const root = home.invent("notes", { find: () => 1 }, { folder: "my notes" }).extension();
  expect(parseTool('notes/find {"path":"a/b {c}"}', root)).toEqual({ name: "notes/find", input: { path: "a/b {c}" } });
  expect(parseTool("notes/find", root).input).toEqual({});
  expect(() => parseTool("notes", root)).toThrow("EXTENSION/TOOL");
  expect(() => parseTool("mail/find", root)).toThrow('no extension "mail"');
  expect(() => parseTool("notes/lose", root)).toThrow('has no tool "lose"');
  expect(() => parseTool("notes/find {path}", root)).toThrow("is not JSON");
});
