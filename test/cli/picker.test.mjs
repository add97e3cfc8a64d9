import { exposedExtensions } from "../../src/core/catalog/exposure";
import { discoverExtensions } from "../../src/core/catalog/discover";
import { press, rowsOf } from "../../src/cli/picker-model";
import { resolvePaths } from "../../src/core/settings/paths";
import { expect, test } from "../support/fixtures.mjs";

function after(home, keys) {
  const installed = discoverExtensions(resolvePaths(home.install("helpdesk", "notes").folder)).extensions;
  const start = {
    installed,
    config: { mode: "blocklist", extensions: new Map() },
    changes: [],
    expanded: [],
    cursor: 0,
    filter: "",
  };
  const state = keys.split(" ").reduce((before, name) => press(before, { name, sequence: name }), start);
  const exposed = exposedExtensions(state.config, installed).flatMap(({ entries }) => entries.map(({ id }) => id));
  return { ...state, exposed, rows: rowsOf(state).map(({ extension, entry }) => entry?.id ?? extension.name) };
}

test.for([
  ["down space return", { exposed: [], outcome: "save" }],
  ["down right down space left", { exposed: ["search-notes", "delete-note"], rows: ["helpdesk", "notes"], cursor: 1 }],
  ["space down space", { exposed: ["cmd_authorize", "add-note", "search-notes", "delete-note"] }],
  ["a return", { config: { extensions: new Map([["helpdesk", expect.objectContaining({ commands: ["*"] })]]) } }],
  ["/ q u i c x backspace", { rows: ["notes", "cmd_quick-note"] }],
  ["/ d e l e return down space escape", { exposed: ["add-note", "search-notes"], filter: "" }],
  ["* *", { exposed: [] }],
  [
    "/ h e l p return * escape",
    { config: { extensions: new Map([["helpdesk", expect.objectContaining({ commands: ["*"] })]]) } },
  ],
  ["/ z z z return space", { rows: [], changes: [] }],
  ["m q", { config: { mode: "allowlist" }, exposed: ["add-note", "search-notes", "delete-note"], outcome: "discard" }],
])("the keys %s", ([keys, expected], { home }) => {
  expect(after(home, keys)).toMatchObject(expected);
});
