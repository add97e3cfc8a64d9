import { BIN } from "../../../scripts/lib/home.mjs";
import { addClient } from "../../../src/core/clients/registry";
import { resolvePaths } from "../../../src/core/settings/paths";
import { expect, test } from "../../support/fixtures.mjs";

test("Gemini alone gets structure and may send its own field, also after a restart and through the relay", async ({
  home,
}) => {
  const url = await home.invent("a", { give: ({ value }) => value }).start();
  const name = "gemini-cli-mcp-client";
  const [direct, relayed, other] = await Promise.all([
    home.http(url, { name }),
    home.stdio({ name, args: [BIN, "connect"] }),
    home.http(url),
  ]);
  const give = (client, value) => client.callTool({ name: "a", arguments: { tool_name: "give", input: { value } } });
  const plain = (text) => ({ content: [{ type: "text", text }] });

  for (const value of [[], 5, false, '"quoted"']) {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    expect(await give(direct, value)).toEqual({ ...plain(text), structuredContent: { text } });
  }
  expect([await give(direct, {}), await give(direct, "words")]).toEqual([plain("{}"), plain("words")]);

  const waiting = { name: "a", arguments: { tool_name: "give", input: { value: "x" }, wait_for_previous: true } };
  expect([await direct.callTool(waiting), (await other.callTool(waiting)).isError]).toEqual([plain("x"), true]);

  await home.cli(["restart"]);
  const fitted = { ...plain("[]"), structuredContent: { text: "[]" } };
  expect(await Promise.all([direct, relayed, other].map((one) => give(one, [])))).toEqual([
    fitted,
    fitted,
    plain("[]"),
  ]);
});

test("instructions say what is in the client's share and how to call it, through the relay too", async ({ home }) => {
  home.invent("mail", { read: () => 1 }, { title: "Mail", description: "Reads mail." });
  for (let index = 0; index < 100; index++) home.invent(`z${index}`, { one: () => 1 }, { title: "Zebra ".repeat(9) });
  const { key } = addClient(resolvePaths(home.folder), { name: "narrow", kind: "key", share: ["mail"] });
  const stopped = await home.stdio({ args: [BIN, "connect"] });
  expect(stopped.getInstructions()).toMatch(/^RayBridge runs the Raycast extensions/);

  const url = await home.start();
  const [whole, narrow, relayed] = await Promise.all([
    home.http(url),
    home.http(`${url}?layout=search`, { headers: { Authorization: `Bearer ${key}` } }),
    home.stdio({ args: [BIN, "connect", "--client", "narrow", "--layout", "search"] }),
  ]);
  expect(whole.getInstructions().slice(0, 512)).toMatch(/tool_name.*\nExtensions: Mail, Zebra/);
  expect(whole.getInstructions().length).toBeLessThanOrEqual(2000);
  expect(narrow.getInstructions()).toMatch(/search_tools.*\nExtensions: Mail\.\n- Mail: Reads mail\.$/);
  expect(relayed.getInstructions()).toBe(narrow.getInstructions());
});

test("Gemini alone gets no enum with a number or an empty string, and can still choose those", async ({ home }) => {
  const properties = {
    rank: { type: "number", enum: [1, 2] },
    tags: { type: "array", items: { type: "string", description: "A tag.", enum: ["", "a"] } },
    enum: { type: "string", enum: ["x"] },
  };
  home.invent("a", { give: { run: (input) => input, input: { type: "object", properties } } });
  const args = [BIN, "serve", "--layout", "flat"];
  const [gemini, other] = await Promise.all([
    home.stdio({ args, name: "gemini-cli-mcp-client" }),
    home.stdio({ args }),
  ]);
  const fieldsFor = async (client) => (await client.listTools()).tools[0].inputSchema.properties;
  expect(await fieldsFor(other)).toEqual(properties);
  expect(await fieldsFor(gemini)).toEqual({
    rank: { type: "number", description: "One of: 1, 2." },
    tags: { type: "array", items: { type: "string", description: 'A tag.\nOne of: "", "a".' } },
    enum: properties.enum,
  });
  const { content } = await gemini.callTool({ name: "a__give", arguments: { rank: 2, tags: [""] } });
  expect(content[0].text).toBe('{"rank":2,"tags":[""]}');
});
