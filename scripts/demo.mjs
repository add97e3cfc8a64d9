// Compiles the examples, starts the bridge in a scratch home, and calls it with the MCP SDK's client.
import { call, Home } from "./lib/home.mjs";
import { buildExamples } from "./lib/ray.mjs";

await buildExamples((name) => console.log(`Compiling examples/${name} with ray build`));
const home = new Home().install("notes", "tracker", "faults");
try {
  await raybridge("enable", "notes/cmd_browse");
  const url = await home.start();
  await raybridge("status");
  const client = await home.http(url, {
    elicit(question) {
      console.log(`  The user is asked, and says yes: ${question.replaceAll("\n", " | ")}`);
      return "accept";
    },
  });
  const show = async (name, input, { isMeantToFail = false } = {}) => {
    console.log(`\n→ ${name} ${JSON.stringify(input)}`);
    const { text, notes, isError } = await call(client, name, input);
    console.log(`${isError ? "✗" : "←"} ${[text, ...notes].join("\n  ")}`);
    if (isError !== isMeantToFail) process.exitCode = 1;
    return text;
  };

  console.log("\n→ tools/list");
  for (const { name, inputSchema } of (await client.listTools()).tools) {
    console.log(`← ${name}: ${inputSchema.properties.tool_name.enum.join(", ")}`);
  }
  await show("notes/add-note", { title: "Groceries", body: "Oat milk", filing: { tags: ["home"] } });
  await show("notes/search-notes", { query: "milk" });

  console.log("\nA command's view stays live. With its handle, each call goes on where the last one stopped:");
  const { handle } = JSON.parse(await show("notes/cmd_browse", {}));
  await show("notes/cmd_browse", { handle, steps: [{ item: "Groceries", action: "Show Note" }] });
  await show("notes/cmd_browse", { handle, steps: [{ action: "Back" }, { item: "Groceries", action: "Pin" }] });

  console.log("\nA tool can ask the user first:");
  await show("notes/delete-note", { title: "Groceries" });

  console.log("\nAnd three calls that are meant to fail:");
  await show("tracker/who-am-i", {}, { isMeantToFail: true });
  await show("faults/misbehave", { how: "exit" }, { isMeantToFail: true });
  await raybridge("disable", "notes/add-note");
  await show("notes/add-note", { title: "Too late" }, { isMeantToFail: true });
} finally {
  await home.remove();
}

async function raybridge(...args) {
  console.log(`\n$ raybridge ${args.join(" ")}\n${(await home.cli(args)).stdout}`);
}
