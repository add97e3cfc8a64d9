import { findTarget, findTargets } from "../../../src/core/catalog/target";
import { expect, test } from "../../support/fixtures.mjs";

const entries = [
  { id: "search", name: "search", title: "Find Projects" },
  { id: "cmd_search", name: "search", title: "Search Projects" },
  { id: "cmd_logs", name: "logs", title: "Show Logs" },
];
const INSTALLED = Object.entries({
  parcel: "Parcel",
  vercast: "Vercel",
  "tcp-ip": "TCP/IP",
  "mail-a": "Mail",
  "mail-b": "Mail",
  "spotify-player": "Spotify Player",
}).map(([name, title]) => ({ name, title, entries }));
const found = (name) => {
  const { extension, entry } = findTarget(INSTALLED, name);
  return [extension.name, entry?.id ?? entry].filter(Boolean).join("/");
};

test("a title is as good as a name", () => {
  const typed = ["Vercel", "vercel/*", "TCP/IP", "Vercel/search", "Vercel/Search Projects", "Spotify Player/logs"];
  expect(typed.map(found)).toEqual([
    "vercast",
    "vercast/*",
    "tcp-ip",
    "vercast/search",
    "vercast/cmd_search",
    "spotify-player/cmd_logs",
  ]);
  expect(findTargets(INSTALLED, "*/*")).toEqual(INSTALLED.map((extension) => ({ extension, entry: "*" })));
});

test.for([
  ["Mail", /could be mail-a or mail-b/],
  ["vercl", /Did you mean "vercast"\?/],
  ["spotify", /Did you mean "spotify-player"\?/],
  ["Vercel/Show Log", /Did you mean "cmd_logs"\?/],
])("%s is not taken for a name, and gets a suggestion", ([typed, error]) => {
  expect(() => found(typed)).toThrow(error);
});
