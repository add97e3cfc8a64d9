import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";
import { freePort } from "../../scripts/lib/home.mjs";
import { ROOT } from "../../scripts/lib/ray.mjs";
import { readRaycastEnums } from "../../scripts/raycast-enums.mjs";

const WORKER = join(ROOT, ".cache", "raycast-app-worker.cjs");
const RECONCILER = join(import.meta.dirname, "raycast-app-reconciler.mjs");

const strictMode = {
  name: "strict-mode",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^react-reconciler$/ }, ({ importer }) =>
      importer === RECONCILER ? null : { path: RECONCILER },
    ),
};

/** With React's development build, as Raycast runs an extension that was installed with `ray develop`. */
export function buildRaycastApp() {
  return build({
    entryPoints: [join(import.meta.dirname, "raycast-app-worker.mjs")],
    outfile: WORKER,
    bundle: true,
    platform: "node",
    plugins: [strictMode],
    define: { "process.env.NODE_ENV": '"development"', RAYCAST_ENUMS: JSON.stringify(readRaycastEnums()) },
  });
}

/** Stands in for Raycast's app: installs RayBridge as `ray build` made it, and runs its commands in worker threads. */
export async function installRayBridge(home, { folder = home.install("raybridge").extension("raybridge") } = {}) {
  const manifest = JSON.parse(home.read(join(folder, "package.json")));
  const defaults = Object.fromEntries(manifest.preferences.map((preference) => [preference.name, preference.default]));

  const app = {
    version: "2.1.0",
    preferences: { ...defaults, port: String(await freePort()) },
    disabledCommands: [],
    /** What commands have asked of Raycast, as `[kind, value]`. */
    events: [],
    all: (kind) => app.events.filter(([name]) => name === kind).map(([, value]) => value),

    menu: (options) => app.run("menu-bar", options),
    tick: () => app.menu({ launchType: "background" }),
    click: (...click) => app.menu({ click }),

    /** Resolves once the command, and each no-view command that it launched, has been unloaded. */
    async run(command, { execArgv, ...options } = {}) {
      const { mode } = manifest.commands.find(({ name }) => name === command);
      const { version, preferences, disabledCommands } = app;
      const worker = new Worker(WORKER, {
        workerData: {
          folder,
          command,
          mode,
          version,
          preferences,
          disabledCommands,
          launchType: "userInitiated",
          ...options,
        },
        execArgv,
        env: { HOME: home.folder, NODE_PATH: join(ROOT, "node_modules") },
        resourceLimits: { maxOldGenerationSizeMb: 100 },
      });
      const report = {};
      const launched = [];
      worker.on("message", ([kind, value]) => {
        if (kind === "report") return Object.assign(report, value);
        app.events.push([kind, value]);
        if (kind === "launch" && value.name === "toggle-server")
          launched.push(app.run(value.name, { context: value.context }));
      });
      await new Promise((resolve, reject) => worker.on("exit", resolve).on("error", reject));
      await Promise.all(launched);
      return report;
    },
  };
  return app;
}

/** A menu as indented text, with the submenus open whose titles pass `isOpen`. */
export function menuText(items, isOpen = () => true, indent = "") {
  return items
    .map(({ type, title, subtitle, icon, items: inner = [] }) => {
      if (type === "Section")
        return inner.length > 0 && `${indent}${title ? `── ${title} ──` : "──"}\n${menuText(inner, isOpen, indent)}`;
      const mark = { "checkmark-16": "✓ ", "circle-16": "○ " }[icon] ?? "";
      const line = `${indent}${mark}${title}${subtitle ? `  ${subtitle}` : ""}`;
      if (type !== "Submenu") return line;
      return isOpen(title) ? `${line} ▸\n${menuText(inner, isOpen, `${indent}    `)}` : `${line} ▸`;
    })
    .filter(Boolean)
    .join("\n");
}
