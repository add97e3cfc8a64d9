import { ToolListChangedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import { median, millisecondsOf, printTable, repeat } from "../lib/measure.mjs";
import { homeWith } from "./catalog.mjs";

const ROWS = { start: "Start (ms)", list: "tools/list (ms)", toggle: "`raybridge disable` to list_changed (ms)" };

export async function scaling({ rounds }) {
  const [small, large] = [await measure(50, rounds), await measure(500, rounds)];
  const of = (samples, row) => median(samples.map((sample) => sample[row]));
  printTable("Ten times the catalog", [
    ["", "500 tools", "5,000 tools", "growth"],
    ...Object.entries(ROWS).map(([row, title]) => [
      title,
      of(small, row),
      of(large, row),
      of(large, row) / of(small, row),
    ]),
  ]);
}

async function measure(extensions, rounds) {
  const home = homeWith(extensions);
  try {
    return await repeat(rounds, async (round) => {
      let client;
      const start = await millisecondsOf(async () => (client = await home.stdio()));
      const list = await millisecondsOf(() => client.listTools());
      const changed = new Promise((resolve) =>
        client.setNotificationHandler(ToolListChangedNotificationSchema, resolve),
      );
      const toggle = await millisecondsOf(() => Promise.all([changed, home.cli(["disable", `app${round}/tool1`])]));
      await client.close();
      return { start, list, toggle };
    });
  } finally {
    await home.remove();
  }
}
