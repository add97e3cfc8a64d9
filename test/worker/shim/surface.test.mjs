import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../../../scripts/lib/ray.mjs";
import { TYPE_FILE } from "../../../scripts/raycast-enums.mjs";
import { expect, result, test } from "../../support/fixtures.mjs";

/** Every value that the type file exports, down to the members of namespaces, components and enums. */
function declaredValues() {
  const program = ts.createProgram([TYPE_FILE], { skipLibCheck: true, types: [] });
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(TYPE_FILE);
  const walk = (symbol, path) => {
    const declaration = symbol.valueDeclaration;
    if (!(symbol.flags & ts.SymbolFlags.Value) || declaration?.getSourceFile() !== file) return [];
    if (ts.isEnumMember(declaration)) return [{ path, value: checker.getConstantValue(declaration) }];
    const isData = ["environment", "preferences"].includes(path[0]) || (path.includes("Common") && path.length > 3);
    const members = isData
      ? []
      : checker
          .getTypeOfSymbol(symbol)
          .getProperties()
          .filter(({ name, flags }) => name !== "displayName" && !(flags & ts.SymbolFlags.Optional));
    return [{ path }, ...members.flatMap((member) => walk(member, [...path, member.name]))];
  };
  return checker.getExportsOfModule(checker.getSymbolAtLocation(file)).flatMap((symbol) => walk(symbol, [symbol.name]));
}

const DECLARED = declaredValues();

test("the shim has every runtime export of @raycast/api, and the real values of its enums", async ({ home }) => {
  const compare = ({ declared }) =>
    declared.filter(({ path, value }) => {
      const found = path.reduce((owner, key) => owner?.[key], { ...api });
      return value === undefined ? found === undefined : found !== value;
    });
  // The type file has ActionPanelItem.Style as one member of the enum, and not as the enum.
  const declared = DECLARED.filter(({ path }) => path[0] !== "ActionPanelItem" || path.length === 1);
  expect(declared.length).toBeGreaterThan(900);
  expect(await result(await home.invent("a", { compare }).stdio(), "a/compare", { declared })).toEqual([]);
});

test("the docs say of every export how it behaves", () => {
  const page = readFileSync(join(ROOT, "docs", "compatibility.md"), "utf8");
  expect(DECLARED.filter(({ path }) => path.length === 1 && !page.includes(`\`${path[0]}\``))).toEqual([]);
});

test("the environment is a tool's", async ({ home }) => {
  const look = () => ({ ...api.environment, access: api.environment.canAccess(api.AI) });
  const seen = await result(await home.invent("a", { look }, { folder: "1234", author: "ada" }).stdio(), "a/look");
  expect(seen).toMatchObject({
    extensionName: "a",
    ownerOrAuthorName: "ada",
    commandName: "tools/look",
    commandMode: "no-view",
    entryPointType: "tool",
    launchType: "userInitiated",
    assetsPath: home.extension("1234", "assets"),
    supportPath: home.path("Library", "Application Support", "com.raycast.macos", "extensions", "1234"),
    access: false,
  });
  expect(existsSync(seen.supportPath)).toBe(true);
});

test("what needs Raycast's app rejects, and says so", async ({ home }) => {
  const attempt = () => {
    const answer = api.AI.ask("hello");
    answer.on("data", () => {});
    const others = [
      api.BrowserExtension.getTabs(),
      api.WindowManagement.getDesktops(),
      api.getSelectedText(),
      api.Clipboard.readText({ offset: 1 }),
    ];
    return Promise.all(
      [answer, ...others].map((promise) => promise.catch((error) => error instanceof Error && error.message)),
    );
  };
  const messages = await result(await home.invent("a", { attempt }).stdio(), "a/attempt");
  expect(messages).toEqual(Array(5).fill(expect.stringMatching(/is not available through RayBridge: /)));
});
