// Stands in for Tailscale's program. With `firstUse`, Funnel is not allowed yet: it "waits", "exits" or is "silent".
import { readFileSync, writeFileSync } from "node:fs";
import { serving } from "./tailscale.mjs";

const [file, ...args] = process.argv.slice(2);
const state = JSON.parse(readFileSync(file, "utf8"));
const { host, backend, config, firstUse } = state;
const command = args.join(" ");
const save = (changed) =>
  writeFileSync(file, JSON.stringify({ ...state, config: changed, changes: [...state.changes, command] }));

if (process.env.TAILSCALE_BE_CLI !== "1") throw new Error("The app's window would have opened.");
if (command === "status --json") console.log(JSON.stringify({ BackendState: backend, Self: { DNSName: `${host}.` } }));
else if (command === "funnel status --json") console.log(JSON.stringify(config));
else if (command === "funnel --https=443 off") save({});
else if (command === "funnel --https=443 --set-path=/ off") {
  delete config.Web[`${host}:443`].Handlers["/"];
  save(config);
} else if (!/^funnel --bg \d+$/.test(command)) throw new Error(`Unknown command: ${command}`);
else if (!firstUse) save(serving(args[2], { host }));
else if (firstUse !== "silent") {
  console.log(
    "Funnel is not enabled on your tailnet.\nTo enable, visit:\n\n   https://login.tailscale.com/f/funnel?node=n1\n",
  );
  if (firstUse === "waits") setTimeout(() => {}, 60_000);
}
