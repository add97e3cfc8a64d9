// How often search_tools finds what extensions' authors expect for their own sample requests (`ai.evals`).
// Usage: node scripts/bench/search.mjs FOLDER [--misses]    FOLDER holds installed extensions; none of their code is run.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BIN, Home, unpack } from "../lib/home.mjs";
import { mean, printTable } from "../lib/measure.mjs";

const FIRST = 8;

/** An author's request starts with `@name`, which a model would write out, or not know. */
const WORDINGS = {
  "The app is named": ({ title, request }) => `${title} ${request}`,
  "It is not": ({ request }) => request,
};

const { values: options, positionals } = parseArgs({
  options: { misses: { type: "boolean" }, bin: { type: "string", default: BIN } },
  allowPositionals: true,
});
if (positionals.length === 0) {
  console.error("Usage: node scripts/bench/search.mjs FOLDER [--misses] [--bin OTHER/raybridge.mjs]");
  process.exit(2);
}

const manifests = [...new Map(positionals.flatMap(manifestsIn).map((one) => [one.name, one])).values()];
const samples = manifests.flatMap(samplesOf);
const rows = [];
for (const hasCommands of [false, true]) {
  const home = installWithoutEvals(new Home(), hasCommands);
  try {
    const client = await home.stdio({ args: [options.bin, "serve", "--layout", "search"] });
    for (const [title, wording] of Object.entries(WORDINGS))
      rows.push([`${title}, ${hasCommands ? "with all commands" : "tools only"}`, ...(await measure(client, wording))]);
  } finally {
    await home.remove();
  }
}
printTable(`Search: ${samples.length} requests, among ${manifests.length} extensions`, [
  ["", `% in the first ${FIRST}`, "% first", "KB a reply"],
  ...rows,
]);

async function measure(client, wording) {
  const replies = [];
  for (const sample of samples) {
    const query = wording(sample);
    const { text } = unpack(await client.callTool({ name: "search_tools", arguments: { query } }));
    const found = JSON.parse(text).tools.slice(0, FIRST);
    const rank = found.findIndex(({ extension, tool }) => extension === sample.name && sample.expected.includes(tool));
    if (rank < 0 && options.misses)
      console.log(`${query}\n  wants ${sample.name}/${sample.expected}; got ${found.map(nameOf).join(" ")}`);
    replies.push({ rank, bytes: Buffer.byteLength(text) });
  }
  const percent = (holds) => (100 * mean(replies.map(({ rank }) => Number(holds(rank))))).toFixed(1);
  return [percent((rank) => rank >= 0), percent((rank) => rank === 0), mean(replies.map(({ bytes }) => bytes)) / 1000];
}

function nameOf({ extension, tool }) {
  return `${extension}/${tool}`;
}

function manifestsIn(folder) {
  const files = readdirSync(folder).map((name) => join(folder, name, "package.json"));
  return files.filter(existsSync).map((file) => JSON.parse(readFileSync(file, "utf8")));
}

/** Those that expect a tool which exists. */
function samplesOf({ name, title, tools = [], ai }) {
  return (ai?.evals ?? []).flatMap(({ input, expected }) => {
    const existing = toolsCalledIn(expected).filter((called) => tools.some((tool) => tool.name === called));
    const request = input.replace(/(^|\s)@[\w-]+(\{[^}]*\})?/, (mention, space) =>
      mention.toLowerCase().includes(name) || input.startsWith(mention) ? space : mention,
    );
    return existing.length > 0 ? [{ name, title, request: request.trim(), expected: [...new Set(existing)] }] : [];
  });
}

function toolsCalledIn(expected) {
  if (typeof expected !== "object" || expected === null) return [];
  const { callsTool, and, or } = expected;
  if (callsTool) return [callsTool.name ?? callsTool];
  return (Array.isArray(expected) ? expected : [and, or]).flatMap(toolsCalledIn);
}

/** The manifests alone, with an empty file for each tool and command. */
function installWithoutEvals(home, hasCommands) {
  const extensions = {};
  for (const { ai, ...manifest } of manifests) {
    const { name, tools = [], commands = [] } = manifest;
    home.write(home.extension(name, "package.json"), { ...manifest, ai: { instructions: ai?.instructions } });
    for (const tool of tools) home.write(home.extension(name, "tools", `${tool.name}.js`), "");
    for (const command of commands) home.write(home.extension(name, `${command.name}.js`), "");
    extensions[name] = { enabled: true, commands: hasCommands ? commands.map((command) => command.name) : [] };
  }
  return home.setTools({ extensions });
}
