import { call, expect, refusal, result } from "../../support/fixtures.mjs";

/** What the commands below can use besides `api` and `React`. `h` makes an element, and `panel` an action panel. */
const PRELUDE = `
  const api = require("@raycast/api"), React = require("react");
  const { Action, ActionPanel, Detail, Form, Grid, List, MenuBarExtra } = api;
  const { createElement: h, useEffect, useState } = React;
  const panel = (...actions) => h(ActionPanel, null, ...actions);
  const say = (value) => api.showToast({ title: typeof value === "string" ? value : JSON.stringify(value) });`;

/** Serves view commands, each given as its component's source. One that is `{ module }` is a whole file. */
export async function serveViews(home, views, given = {}, options = {}) {
  const names = Object.keys(views);
  const declared = { arguments: [{ name: "how", type: "text" }] };
  home.invent("a", {}, { commands: Object.fromEntries(names.map((name) => [name, declared])) });
  for (const [name, view] of Object.entries(views)) {
    const body = view.module ?? `exports.default = ${view};`;
    home.write(home.extension("a", `${name}.js`), `${PRELUDE} const given = ${JSON.stringify(given)};\n${body}`);
  }
  const client = await home
    .setTools({ extensions: { a: { commands: names } } })
    .stdio({ env: { TZ: "Europe/Oslo" }, ...options });
  return {
    client,
    open: (name, steps = [], input) => result(client, `a/cmd_${name}`, { steps, ...input }),
    fail: (name, steps = [], input) => refusal(client, `a/cmd_${name}`, { steps, ...input }),
    /** What the command told `say`. */
    async heard(name, steps = []) {
      const { text, notes, isError } = await call(client, `a/cmd_${name}`, { steps });
      expect(isError, text).toBe(false);
      return notes.filter((note) => note.startsWith("Toast: ")).map((note) => note.slice("Toast: ".length));
    },
  };
}

export function itemsOf({ sections }) {
  return sections.flatMap(({ items }) => items);
}

export function titlesOf(picture) {
  return itemsOf(picture).map(({ title }) => title);
}
