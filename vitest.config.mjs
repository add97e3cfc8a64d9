import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.mjs"],
    exclude: ["test/clients/**"],
    globalSetup: "test/support/build.mjs",
    // Generous on purpose: the tests wait for outcomes, and the benchmark measures speed.
    testTimeout: 90_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
    maxWorkers: 3,
    // Its ES modules import each other without file extensions, which Node refuses.
    server: { deps: { inline: ["jsonc-parser"] } },
  },
});
