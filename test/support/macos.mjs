import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";

const PROGRAM = join(import.meta.dirname, "macos-program.mjs");

/** Puts stand-ins for macOS's programs first on the home's PATH, so that no test reaches the real ones on a Mac. */
export function installMacos(home) {
  for (const name of ["open", "osascript", "pbcopy", "pbpaste", "security", "sips"]) {
    home.write(home.path("bin", name), `#!/bin/sh\nexec "${process.execPath}" "${PROGRAM}" ${name} "$@"\n`, 0o700);
  }
  const file = (name) => home.path("macos", name);
  home.write(file("calls"), "");
  return {
    /** Sets "keychain", "dialog", "pasteboard", "applications", "finder-selection", "file-references" or "sips-error". */
    set(name, value) {
      home.write(file("next"), JSON.stringify(value));
      renameSync(file("next"), file(name));
    },
    get: (name) => (existsSync(file(name)) ? JSON.parse(home.read(file(name))) : undefined),
    /** The arguments of each call of a program. */
    calls: (name) =>
      home
        .read(file("calls"))
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line))
        .filter(({ program }) => program === name)
        .map(({ args }) => args),
  };
}
