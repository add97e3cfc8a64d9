import { homedir } from "node:os";
import { join } from "node:path";
import { fileName, sha256 } from "../util/names";

export interface Paths {
  home: string;
  /** Where Raycast installs extensions. The second is the 2.0 beta's. */
  extensionRoots: string[];
  raycastSupport: string;
  raycastDatabase: string;
  config: string;
  tools: string;
  preferences: string;
  apiKey: string;
  launcher: string;
  data: string;
  /** Remembered answers. */
  approvals: string;
  history: string;
  state: string;
  socket: string;
  log: string;
  /** What the detached server printed, which is nothing unless it crashed. */
  crashLog: string;
}

/** The files of the built bridge. */
export interface Bundle {
  folder: string;
  entry: string;
  program: string;
  worker: string;
  workerProgram: string;
  practiceTool: string;
  databaseWorker: string;
}

/** macOS takes 104 bytes for a socket's path, with the terminator. */
const MAX_SOCKET_PATH = 103;

export function resolvePaths(home: string = process.env.HOME || homedir()): Paths {
  const config = join(home, ".config", "raybridge");
  const raycastSupport = join(home, "Library", "Application Support", "com.raycast.macos");
  const socket = join(config, "state", "control.sock");
  return {
    home,
    extensionRoots: ["raycast", "raycast-x"].map((app) => join(home, ".config", app, "extensions")),
    raycastSupport,
    raycastDatabase: join(raycastSupport, "raycast-enc.sqlite"),
    config,
    tools: join(config, "tools.json"),
    preferences: join(config, "preferences.json"),
    apiKey: join(config, "api-key"),
    launcher: join(config, "bin", "raybridge"),
    data: join(config, "data"),
    approvals: join(config, "approvals"),
    history: join(config, "history"),
    state: join(config, "state"),
    socket:
      Buffer.byteLength(socket) <= MAX_SOCKET_PATH
        ? socket
        : `/tmp/raybridge-${sha256(home).slice(0, 16)}/control.sock`,
    log: join(config, "logs", "bridge.log"),
    crashLog: join(config, "logs", "crash.log"),
  };
}

/** The bridge's own folder for one extension: its LocalStorage, Cache and tokens. */
export function dataFolder(paths: Paths, extension: string): string {
  return join(paths.data, fileName(extension));
}

export function resolveBundle(folder: string): Bundle {
  return {
    folder,
    entry: join(folder, "raybridge.mjs"),
    program: join(folder, "program.cjs"),
    worker: join(folder, "worker.cjs"),
    workerProgram: join(folder, "worker-program.cjs"),
    practiceTool: join(folder, "practice-tool.cjs"),
    databaseWorker: join(folder, "database-worker.mjs"),
  };
}

/** Text with the home folder written as `~`, which is shorter and does not give away the user's name. */
export function abbreviateHome(paths: Paths, text: string): string {
  return text.replaceAll(join(paths.home, "/"), "~/");
}

export function expandHome(home: string, path: string): string {
  return path.replace(/^~(?=\/|$)/, () => home);
}
