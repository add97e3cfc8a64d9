import { openPairing } from "../core/hosted/pairing";
import { findPublicServer } from "../core/hosted/public-url";
import { PAIRING_STEPS, PAIRING_TERMS } from "../core/hosted/steps";
import { logToStderr } from "../core/system/log";
import { oneLine } from "../core/util/text";
import { type AccessFlags, accessFrom, describeAccess } from "./access-flags";
import type { Context, JsonFlag } from "./context";
import { paint, print, printJson } from "./output";
import { offerChanges } from "./unasked";

export function pair({ paths }: Context, { json, ...flags }: JsonFlag & AccessFlags): void {
  const found = findPublicServer(paths);
  if (!found) {
    throw new Error(
      "Hosted clients need a public URL. Run `raybridge start --public-url URL` with your tunnel's, or use Connect Claude or ChatGPT in Raycast.",
    );
  }
  const access = accessFrom(paths, flags);
  const { code, expiresAt } = openPairing(paths, access.share, access.confirm);
  const url = `${found.url}/mcp`;
  if (!found.isServed) logToStderr("The server is stopped. Run `raybridge start` before you use the code.");
  if (json) return printJson({ code, url, ...access, expiresAt });

  print(`URL    ${paint("bold", url)}\nCode   ${paint("bold", code)}\nShare  ${oneLine(describeAccess(access))}\n`);
  PAIRING_STEPS.forEach((step, index) => print(`${index + 1}. ${step}`));
  print(`\n${PAIRING_TERMS}`);
  offerChanges(paths, access);
}
