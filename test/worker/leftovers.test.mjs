import { once } from "node:events";
import { createServer } from "node:http";
import { noView, withCommands } from "../support/commands.mjs";
import { call, expect, test } from "../support/fixtures.mjs";

test("a command without a view is followed through the work that it did not await", async ({ home }) => {
  const server = createServer(({ url }, response) => url === "/never" || setTimeout(() => response.end(url), 200));
  await once(server.listen(0, "127.0.0.1"), "listening");
  home.onRemove(() => server.close().closeAllConnections());
  const request = ({ arguments: { url } }) => {
    fetch(url)
      .then((response) => response.text())
      .then((text) => (text === "/ok" ? api.showHUD("Paused") : api.showToast(api.Toast.Style.Failure, "Refused")));
  };
  const client = await withCommands(home, {
    request: noView(request, { arguments: [{ name: "url", type: "text" }] }),
    program: noView(() => void require("child_process").exec("echo hi", (_, output) => api.showHUD(output.trim()))),
    rejects: noView(() => void require("fs/promises").readFile("/none")),
    idles: noView(() => new Promise((resolve) => setTimeout(resolve, 300).unref())),
    timeout: noView(() => void setTimeout(() => {}, 60_000)),
  }).stdio();
  const ask = (path) =>
    call(client, "a/cmd_request", { arguments: { url: `http://127.0.0.1:${server.address().port}${path}` } });
  const others = ["program", "rejects", "idles", "timeout"].map((name) => call(client, `a/cmd_${name}`));

  expect(await Promise.all([ask("/ok"), ask("/no"), ask("/never"), ...others])).toMatchObject([
    { text: "Done.", notes: ["HUD: Paused"] },
    { text: "The command failed: Refused", isError: true },
    { text: "Done.", notes: [expect.stringContaining("still under way")] },
    { text: "Done.", notes: ["HUD: hi", "Changes: Ran: echo hi"] },
    { text: expect.stringContaining("ENOENT"), isError: true },
    { text: "Done.", notes: [] },
    { text: "Done.", notes: [] },
  ]);
});
