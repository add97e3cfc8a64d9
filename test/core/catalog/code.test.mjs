import { buildSync } from "esbuild";
import { ROOT } from "../../../scripts/lib/ray.mjs";
import { usesOAuth } from "../../../src/core/catalog/code";
import { expect, test } from "../../support/fixtures.mjs";

/** The shape of version 1, which is CommonJS and so is never tree-shaken. */
const OLD_UTILS = `
  const utils = {};
  utils.withAccessToken = (options) => (Component) => \`withAccessToken(\${Component.name})\`;
  utils.OAuthService = class { authorize() { return this.client.authorizationRequest({}); } };
  utils.OAuthService.asana = () =>
    new utils.OAuthService({ client: new OAuth.PKCEClient({}), url: "https://asana.oauth.raycast.com/authorize" });
  exports.utils = utils;`;
const UTILS = {
  "tree-shaken": 'import * as utils from "@raycast/utils";',
  whole: 'const utils = require("@raycast/utils");',
  "old and whole": OLD_UTILS,
};
const USES = {
  "utils.usePromise(fetch)": false,
  "utils.withAccessToken(utils.OAuthService.asana({}))(fetch)": true,
  "utils.OAuthService.asana({}).authorize()": true,
  'new (require("@raycast/api").OAuth.PKCEClient)({}).authorizationRequest({})': true,
};

test.for(Object.keys(UTILS))("OAuth counts as used only where it is, with %s utils", (kind, { home }) => {
  for (const [use, expected] of Object.entries(USES)) {
    for (const minify of [false, true]) {
      const stdin = { contents: `${UTILS[kind]} globalThis.result = ${use};`, resolveDir: ROOT };
      const file = home.path("tool.js");
      buildSync({ stdin, outfile: file, bundle: true, platform: "node", external: ["@raycast/api", "react"], minify });
      expect([use, minify, usesOAuth({ file })]).toEqual([use, minify, expected]);
    }
  }
});
