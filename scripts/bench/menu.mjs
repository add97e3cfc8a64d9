import { readFileSync, rmSync } from "node:fs";
import { installRayBridge } from "../../test/support/raycast-app.mjs";
import { median, printTable, repeat } from "../lib/measure.mjs";
import { homeWith } from "./catalog.mjs";

const EXTENSIONS = 50;

/** What each run of the menu-bar command costs. */
export async function menu({ rounds }) {
  const home = homeWith(EXTENSIONS);
  try {
    let changes = 0;
    const toggle = () => {
      const others = Array.from({ length: EXTENSIONS }, (_, index) => [`app${index}`, { enabled: true }]);
      home.setTools({ extensions: { ...Object.fromEntries(others), app3: { enabled: changes++ % 2 === 0 } } });
    };
    const update = () => {
      const file = home.extension("app4", "package.json");
      home.write(file, { ...JSON.parse(home.read(file)), title: `Version ${changes++}` });
    };
    const forget = () =>
      [home.path("raycast-app"), home.config("state", "oauth-users.json")].forEach((path) =>
        rmSync(path, { recursive: true }),
      );

    toggle();
    const raycast = await installRayBridge(home);
    await raycast.click("Start Server");
    const measure = (launchType, before = () => {}) =>
      measureRuns(home, rounds, (options) => {
        before();
        return raycast.menu({ launchType, ...options });
      });
    printTable(`The menu-bar command, ${EXTENSIONS} extensions (ms)`, [
      ["", "own work", "to first paint", "to last render"],
      ["Healthy tick", ...(await measure("background"))],
      ["Opening the menu", ...(await measure("userInitiated"))],
      ["Opening it after a toggle", ...(await measure("userInitiated", toggle))],
      ["Opening it after an update", ...(await measure("userInitiated", update))],
      ["The very first run", ...(await measure("userInitiated", forget))],
    ]);
  } finally {
    await home.remove();
  }
}

async function measureRuns(home, rounds, run) {
  const execArgv = ["--cpu-prof", `--cpu-prof-dir=${home.folder}`, "--cpu-prof-name=menu.cpuprofile"];
  const own = await repeat(rounds, async () => {
    await run({ execArgv });
    return millisecondsWithin("menu-bar.js", JSON.parse(readFileSync(home.path("menu.cpuprofile"))));
  });
  const reports = await repeat(rounds, () => run());
  return [own, reports.map(({ paintMs }) => paintMs), reports.map(({ loadMs }) => loadMs)].map(median);
}

/** The time for which code from `file` was on the stack. The rest is Raycast's: compiling, and React's reconciler. */
function millisecondsWithin(file, { nodes, samples, timeDeltas }) {
  const within = new Set();
  // A profile lists each caller before its callees.
  for (const { id, callFrame, children = [] } of nodes) {
    if (within.has(id) || callFrame.url.endsWith(file)) [id, ...children].forEach((one) => within.add(one));
  }
  return samples.reduce((sum, id, index) => sum + (within.has(id) ? timeDeltas[index] / 1000 : 0), 0);
}
