import { rmSync } from "node:fs";
import { readExtension } from "../../../src/core/catalog/read-extension";
import { findOAuthUsers } from "../../../src/core/credentials/oauth-users";
import { resolvePaths } from "../../../src/core/settings/paths";
import { expect, test } from "../../support/fixtures.mjs";

test("the scan forgets an uninstalled extension, and not one that it was not asked about", ({ home }) => {
  const paths = resolvePaths(home.install("tracker", "agenda").folder);
  const extensions = ["tracker", "agenda"].map((name) => readExtension(home.extension(name)));
  const counts = findOAuthUsers(paths, extensions).map(([, { wrapped, own }]) => wrapped.length + own.length);
  expect(counts).not.toContain(0);

  rmSync(home.extension("agenda"), { recursive: true });
  findOAuthUsers(paths, []);
  const { folders } = JSON.parse(home.read(home.config("state", "oauth-users.json")));
  expect(Object.keys(folders)).toEqual([home.extension("tracker")]);
});
