// One command of RayBridge, as Raycast would host it. Rendering is borrowed from the bridge; the app's quirks are here.
import { ChildProcess } from "node:child_process";
import { Socket } from "node:net";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { createElement } from "react";
import { fullPicture } from "../../src/core/messages/full-picture";
import { intercept } from "../../src/worker/intercept";
import { Loader } from "../../src/worker/loader";
import { createApi } from "../../src/worker/shim/api";
import { Run } from "../../src/worker/shim/run";
import { choicesOf } from "../../src/worker/views/render/actions";
import { pictureOf } from "../../src/worker/views/picture/picture";
import { Stage } from "../../src/worker/views/render/stage";
import { runStep } from "../../src/worker/views/steps/step";
import { pkceClientWith } from "./raycast-app-oauth.mjs";
import { raycastOnlyApis } from "./raycast-only.mjs";

const { folder, command, mode, launchType, context, steps = [], click, alerts = true, browser } = workerData;
const tell = (kind, value) => parentPort.postMessage([kind, value]);
const data = join(process.env.HOME, "raycast-app");

const job = {
  extension: { name: "raybridge", owner: "raybridge", folder, supportPath: data, dataFolder: data },
  entry: { name: command, title: command, mode, file: join(folder, `${command}.js`) },
  preferences: { declared: [], values: workerData.preferences },
  raycastVersion: workerData.version,
};
const run = new Run(job, { request: async () => true, notify: ({ kind, text }) => tell(kind, text), conceal() {} });
const api = createApi(run);

const { apis, canAccess } = raycastOnlyApis(tell, workerData);
Object.assign(api, apis, {
  environment: { ...api.environment, launchType, canAccess },
  OAuth: { ...api.OAuth, PKCEClient: pkceClientWith(browser) },
  Clipboard: { copy: async (text, options) => tell("copy", { text, ...options }) },
  open: async (target) => tell("open", target),
  openExtensionPreferences: async () => tell("open", "preferences"),
  getApplications: async () => [{ name: "Editor", path: "/Applications/Editor.app", bundleId: "com.example.Editor" }],
  async confirmAlert({ title, message }) {
    tell("alert", `${title}\n${message}`);
    return alerts;
  },
  async launchCommand(options) {
    if (workerData.disabledCommands.includes(options.name)) throw new Error("The command is disabled");
    tell("launch", options);
  },
  async showHUD(text) {
    tell("hud", text);
    process.exit();
  },
});
if (mode === "menu-bar" || launchType === "background")
  api.showToast = () => Promise.reject(new Error("Toast API is not available"));

let connections = 0;
intercept(ChildProcess.prototype, ["spawn"], (args, proceed) => {
  tell("spawn", args[0].args);
  return proceed(args);
});

intercept(Socket.prototype, ["connect"], (args, proceed) => {
  connections++;
  return proceed(args);
});

function itemsOf({ children }) {
  const items = children.map((node) => {
    const { title, subtitle, icon } = node.props;
    return { type: node.type, title, subtitle, icon: icon?.source ?? icon, items: itemsOf(node) };
  });
  const looks = items.filter(({ type }) => type !== "Section").map(({ title, subtitle }) => `${title} ${subtitle}`);
  if (new Set(looks).size < looks.length) throw new Error(`Identical siblings: ${looks}`);
  return items;
}

async function host() {
  const startedAt = performance.now();
  const Command = new Loader().load(job, () => api).default;

  const props = { launchType, launchContext: context, arguments: {} };
  if (mode === "no-view") return Command(props);

  const stage = (run.screens = new Stage(run, 1000));
  stage.push(createElement(Command, props));
  if (mode === "view") {
    // Unlike a client, a user waits for as long as it takes.
    const waitOut = async (work) => {
      for (await work; stage.ending === "overdue";) await stage.settle();
    };
    await waitOut(stage.settle());
    for (const step of steps) await waitOut(runStep(stage, step));
    return tell("report", JSON.parse(JSON.stringify(fullPicture(pictureOf(stage)))));
  }

  const until = async (isReached) => {
    while (!isReached()) await new Promise((resolve) => setTimeout(resolve, 1));
    return performance.now() - startedAt;
  };
  const paintMs = await until(() => stage.view);
  const firstPaint = itemsOf(stage.view);
  const loadMs = await until(() => !stage.view.props.isLoading);
  tell("report", {
    firstPaint,
    paintMs,
    loadMs,
    connections,
    items: itemsOf(stage.view),
    icon: stage.view.props.icon.source,
  });
  if (!click) return;

  const matches = (part, wanted) => (wanted instanceof RegExp ? wanted.test(part) : part.startsWith(wanted));
  const isClicked = ({ title }) =>
    title.split(" > ").length === click.length &&
    title.split(" > ").every((part, index) => matches(part, click[index]));
  choicesOf(stage.view).find(isClicked).node.props.onAction({ type: "left-click" });
  // No grace at all: whatever the click has not done by now is lost.
  process.exit();
}

host().then(() => process.exit());
