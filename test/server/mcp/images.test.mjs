import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../scripts/lib/ray.mjs";
import { longerSideOf } from "../../../src/server/mcp/images/sides";
import { expect, test } from "../../support/fixtures.mjs";

const ICON = readFileSync(join(ROOT, "assets", "icon.png"));

function png(height, length) {
  const bytes = Buffer.concat([ICON.subarray(0, 33)], length);
  bytes.writeUInt32BE(height, 20);
  return bytes;
}

async function show(home, images) {
  const markdown = Object.keys(images).map((name) => `![](${name}.png)`);
  const view = `() => React.createElement(api.Detail, { markdown: ${JSON.stringify(markdown.join("\n"))} })`;
  home.invent("a", {}, { commands: { view } }).setTools({ extensions: { a: { commands: ["view"] } } });
  for (const [name, bytes] of Object.entries(images)) home.write(home.extension("a", "assets", `${name}.png`), bytes);
  const reply = await (await home.stdio()).callTool({ name: "a", arguments: { tool_name: "cmd_view" } });
  expect(Buffer.byteLength(JSON.stringify(reply))).toBeLessThan(1_000_000);
  const [picture, ...notes] = reply.content.flatMap(({ text }) => text ?? []);
  const attached = reply.content.flatMap(({ data }) => (data ? Buffer.from(data, "base64") : []));
  return { captions: JSON.parse(picture).images, notes, attached };
}

test("images that are too heavy or too tall are shrunk, and a small one stays as it is", async ({ home }) => {
  const { attached, notes } = await show(home, { heavy: png(4000, 2e6), tall: png(8001, 900), fine: png(8000, 900) });
  expect([attached.map(longerSideOf), notes]).toEqual([[2000, 2000, 8000], []]);
  expect(attached[2]).toEqual(png(8000, 900));
});

test("one that can't be shrunk is left out, with the reason and its path", async ({ home }) => {
  home.mac.set("sips-error", "Cannot extract image");
  const { captions, notes, attached } = await show(home, { heavy: png(4000, 2e6), fine: ICON });
  expect(attached).toEqual([ICON]);
  expect(captions).toMatchObject([{ leftOut: expect.stringMatching(/over 1 MB.*Cannot extract/) }, { attached: 1 }]);
  expect(notes).toEqual([expect.stringContaining(home.extension("a", "assets", "heavy.png"))]);
});

test.for([
  ["GIF", "474946383961 2823 1000", 9000],
  ["JPEG", "ffd8 ffe0 0004 0000 ffc4 0002 ffc2 0011 08 0010 2328", 9000],
  ["lossy WebP", "52494646 00000000 57454250 56503820 00000000 000000 9d012a 1000 2823", 9000],
  ["lossless WebP", "52494646 00000000 57454250 5650384c 00000000 2f 27230000", 9000],
  ["extended WebP", "52494646 00000000 57454250 56503858 00000000 00000000 0f0000 272300", 9000],
  ["a JPEG that breaks off", "ffd8 ffe0 00", 0],
])("the longer side of %s", ([, header, side]) => {
  expect(longerSideOf(Buffer.from(header.replaceAll(" ", ""), "hex"))).toBe(side);
});
