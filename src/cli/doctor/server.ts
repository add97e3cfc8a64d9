import { once } from "node:events";
import { createServer } from "node:net";
import { checkPublicUrl } from "../../core/hosted/check";
import { findPublicServer } from "../../core/hosted/public-url";
import type { Paths } from "../../core/settings/paths";
import { observe } from "../../core/supervisor/reconcile";
import { optionsOf, readWish } from "../../core/supervisor/wish";
import { codeOf } from "../../core/util/errors";
import { count } from "../../core/util/text";
import { type Finding, ok, problem, warning } from "./finding";

export async function checkServer(paths: Paths): Promise<Finding[]> {
  const state = await observe(paths);
  const { host, port } = optionsOf(readWish(paths));
  if (state.kind === "running")
    return [ok("Server", `is running on port ${port}, with ${count(state.status.tools, "tool")}`)];

  const probe = createServer();
  const failure = await once(probe.listen(port, host), "listening").then(() => void probe.close(), codeOf);
  return [
    state.kind === "failing"
      ? problem("Server", state.reason, `See ${paths.log}, then run \`raybridge start\`.`)
      : warning(
          "Server",
          "is stopped",
          "Start it from the menu bar, or with `raybridge start`. `raybridge serve` does not need it.",
        ),
    failure
      ? problem(
          "Port",
          `${port} ${failure === "EADDRINUSE" ? "is in use by another program" : `cannot be used (${failure})`}`,
          "Choose another in RayBridge's preferences, or with `raybridge start --port`.",
        )
      : ok("Port", `${port} is free`),
  ];
}

export async function checkPublicServer(paths: Paths): Promise<Finding[]> {
  const server = findPublicServer(paths);
  const verdicts = server ? await checkPublicUrl(paths, server) : [];
  return verdicts.map((verdict) => ({ subject: "Public URL", ...verdict }));
}
