import { Command } from "commander";
import { PRODUCT } from "../core/util/product";
import { addApprovalCommands } from "./approval-commands";
import { addClientCommands } from "./client-commands";
import type { Context } from "./context";
import { repeatable, withFormatFlags, withJson } from "./options";
import { print } from "./output";

const ENVIRONMENT = `
Environment:
  MCP_HTTP=true, MCP_HOST, MCP_PORT  the same as --http, --host and --port
  MCP_API_KEY                        replaces the key in ~/.config/raybridge/api-key
  RAYBRIDGE_TOOL_TIMEOUT             seconds that a call may take (300)
  NO_COLOR                           turns colours off`;

const NAMES = `
A title is as good as a name. Quote a star:
  'extension/*'  all of its tools and commands
  '*'            every extension, with the tools and commands that are chosen for it
  '*/*'          every extension, with all of its tools and commands`;

/** The commands. Each loads its own code only when it runs. */
export function createProgram(context: Context): Command {
  const program = new Command(PRODUCT.name)
    .description("Let any MCP client use your Raycast extensions.")
    .version(PRODUCT.version, "-v, --version")
    .addHelpText("after", ENVIRONMENT)
    .exitOverride();
  const command = (usage: string, description: string): Command => program.command(usage).description(description);

  command("config", "choose extensions and tools interactively (the default)").action(async () => {
    if (process.stdin.isTTY && process.stdout.isTTY) await (await import("./picker")).pick(context);
    else program.outputHelp();
  });
  withJson(program, "list [extension]", "show the extensions and what they need, or one's tools and commands").action(
    async (name, flags) => (await import("./list")).list(context, name, flags),
  );
  for (const [name, isOn] of [
    ["enable", true],
    ["disable", false],
  ] as const) {
    withJson(
      program,
      `${name} <extension[/tool]...>`,
      `turn an extension, tool or command ${isOn ? "on" : "off"}; '*/*' means everything`,
    )
      .addHelpText("after", NAMES)
      .action(async (names, flags) => (await import("./toggle")).toggle(context, names, isOn, flags));
  }
  withJson(program, "import <file>", "take extensions' preferences from a Raycast export").action(async (file, flags) =>
    (await import("./import")).importExport(context, file, flags),
  );
  withJson(program, "call <extension> <tool>", "run one tool, without a server")
    .option("--input <json>", "the tool's input, or - to read it from stdin", "{}")
    .action(async (extension, tool, flags) => (await import("./call")).call(context, extension, tool, flags));

  withServerFlags(command("serve", "serve MCP in this process, on stdio or HTTP"), 3000)
    .option("--http", "serve HTTP instead of stdio")
    .action(async (flags) => (await import("./serve")).serve(context, flags));
  for (const name of ["start", "restart"]) {
    withServerFlags(withJson(program, name, `${name} the detached HTTP server`), 7292).action(async (flags) =>
      (await import("./lifecycle")).start(context, flags, { anew: name === "restart" }),
    );
  }
  withJson(program, "stop", "stop the detached server").action(async (flags) =>
    (await import("./lifecycle")).stop(context, flags),
  );
  withJson(program, "status", "show whether the detached server runs").action(async (flags) =>
    (await import("./lifecycle")).status(context, flags),
  );
  withFormatFlags(command("connect", "relay stdio to the detached server"))
    .option("--client <name>", "act as this client, with its share")
    .action(async (flags) => (await import("./connect")).connect(context, flags));

  addClientCommands(program, context);
  addApprovalCommands(program, context);
  withJson(program, "doctor", "check the set-up; the output is safe to share")
    .option("--all", "show each finding, with none grouped")
    .option("--mac", "also try hosting, the clipboard, the Trash and dialogs, and put all back")
    .action(async (flags) => (await import("./doctor/command")).doctor(context, flags));
  command("retry-keychain", "ask for Raycast 1's database key again after a denial").action(async () => {
    (await import("../core/credentials/keychain")).retryKeychain(context.paths);
    print("The next call that needs Raycast's database will ask the Keychain again.");
  });

  // The supervisor's two steps to a detached server.
  program.command("launch <instance>", { hidden: true }).action(async (instance) => {
    print(String(await (await import("../server/daemon/launch")).launch(context.paths, context.bundle, instance)));
    await (await import("../core/system/exit")).exit(0);
  });
  program
    .command("daemon <instance>", { hidden: true })
    .action(async () =>
      (await import("../server/daemon/daemon")).runDaemon(context.paths, context.bundle, context.code),
    );
  return program;
}

function withServerFlags(command: Command, port: number): Command {
  return withFormatFlags(command)
    .option("--host <address>", "the address to listen on (127.0.0.1)")
    .option("--port <number>", `the port to listen on (${port})`)
    .option("--allowed-host <name>", "a further Host or Origin to accept; repeatable", repeatable)
    .option("--public-url <url>", "the tunnel's HTTPS origin; lets hosted clients in with OAuth")
    .option("--no-auth", "take requests without a key; on loopback only");
}
