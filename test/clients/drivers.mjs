import { anthropic, google, openai } from "./dialects.mjs";
import { runClient } from "./installed.mjs";

const PROMPT = "Use the Raycast tools.";

const grouped = (extension, tool, input = {}) => ({ name: extension, input: { tool_name: tool, input } });

/** How each client is set up as its user would have it, and run without a terminal. docs/clients.md has the flags. */
export const DRIVERS = {
  "claude-code": {
    dialect: anthropic,
    file: ".claude.json",
    settings: '{\n  "hasCompletedOnboarding": true\n}\n',
    call: (extension, tool, input = {}) => ({ name: `${extension}__${tool}`, input }),
    run: (home, url) =>
      runClient(home, "claude", ["-p", PROMPT, "--allowedTools", "mcp__raycast"], {
        ANTHROPIC_BASE_URL: url,
        ANTHROPIC_API_KEY: "made-up",
        CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
      }),
  },
  codex: {
    dialect: openai,
    file: ".codex/config.toml",
    settings: '# Mine\nmodel = "mock"\nmodel_provider = "mock"\n',
    call: grouped,
    run: (home, url, env) =>
      runClient(
        home,
        "codex",
        [
          "exec",
          "--skip-git-repo-check",
          ...["-c", `model_providers.mock={ name = "mock", base_url = "${url}/v1", wire_api = "responses" }`],
          ...["-c", 'mcp_servers.raycast.default_tools_approval_mode="approve"'],
          // On a busy machine, it would otherwise begin without the server's tools.
          ...["-c", "mcp_servers.raycast.required=true"],
          PROMPT,
        ],
        env,
      ),
  },
  gemini: {
    dialect: google,
    file: ".gemini/settings.json",
    settings: '{\n  // Mine\n  "security": { "auth": { "selectedType": "gemini-api-key" } }\n}\n',
    call: grouped,
    run: (home, url) =>
      runClient(
        home,
        "gemini",
        ["-p", PROMPT, "-m", "gemini-2.5-flash", "--skip-trust", "--allowed-mcp-server-names", "raycast"],
        {
          GOOGLE_GEMINI_BASE_URL: url,
          GEMINI_API_KEY: "made-up",
        },
      ),
  },
};
