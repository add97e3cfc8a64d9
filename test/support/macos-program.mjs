// Stands in for macOS's programs. It notes each call, and keeps its state in ~/macos.
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";

const [program, ...args] = process.argv.slice(2);
// Only where the real program reads it: an extension may never close its end.
const stdin = () => readFileSync(0, "utf8");
const file = (name) => join(process.env.HOME, "macos", name);
const read = (name, fallback) => (existsSync(file(name)) ? JSON.parse(readFileSync(file(name), "utf8")) : fallback);
const write = (name, value) => writeFileSync(file(name), JSON.stringify(value));
const TEXT = "public.utf8-plain-text";

appendFileSync(file("calls"), `${JSON.stringify({ program, args })}\n`);

const PROGRAMS = {
  open() {
    const [flag, app] = args;
    const apps = read("applications");
    if (apps && (flag === "-a" || flag === "-b") && !apps[flag].includes(app)) throw new Error(`Unable to find ${app}`);
  },
  pbcopy: () => void write("pasteboard", { [TEXT]: stdin() }),
  pbpaste: () => read("pasteboard", {})[TEXT],
  /** Writes a JPEG's header for a square of the size asked for, and padding. */
  sips() {
    if (read("sips-error")) throw new Error(read("sips-error"));
    const [side, from, , to] = args.slice(args.indexOf("-Z") + 1);
    const image = Buffer.alloc(Math.max(14, Math.min(readFileSync(from).length, Math.floor((side * side) / 8))));
    image.write(`ffd8ffc0001108${Number(side).toString(16).padStart(4, "0").repeat(2)}03`, "hex");
    image.write("ffd9", image.length - 2, "hex");
    writeFileSync(to, image);
  },
  async security() {
    const { key, exitCode } = await answerIn("keychain", { exitCode: 44 });
    return key ? `${key}\n` : process.exit(exitCode);
  },
  async osascript() {
    if (args.includes("JavaScript")) return runInNewContext(`${args.at(-1)}\nrun()`, automationGlobals());
    if (!args[1]?.includes("display dialog")) return "";
    const { button } = await answerIn("dialog", {});
    return button ?? Promise.reject(new Error("No user interaction allowed. (-1713)"));
  },
};

try {
  process.stdout.write((await PROGRAMS[program]()) ?? "");
} catch (error) {
  console.error(`execution error: ${error.message}`);
  process.exitCode = 1;
}

/** Blocks like a prompt while the file says "wait". */
async function answerIn(name, fallback) {
  while (read(name) === "wait") await sleep(50);
  return read(name, fallback);
}

/** The part of AppKit that the bridge's scripts use, so that the scripts themselves run. */
function automationGlobals() {
  const wrap = (js) => ({ js });
  const url = (path) => ({
    path: wrap(path),
    isNil: () => !path,
    get absoluteString() {
      return wrap(pathToFileURL(path).href);
    },
    get filePathURL() {
      return url(read("file-references", {})[path] ?? path);
    },
    URLByDeletingPathExtension: { lastPathComponent: wrap(basename(path, ".app")) },
  });
  const setType = (value, type) => write("pasteboard", { ...read("pasteboard", {}), [type]: value });
  const editor = url("/Applications/Editor.app");
  const $ = Object.assign((value) => value ?? {}, {
    NSFileHandle: {
      fileHandleWithStandardInput: {
        get readDataToEndOfFile() {
          return stdin();
        },
      },
    },
    NSString: { alloc: { initWithDataEncoding: wrap } },
    NSHomeDirectory: () => wrap(process.env.HOME),
    NSURL: {
      fileURLWithPath: url,
      URLWithString: (text) => url(text.startsWith("file:") ? fileURLToPath(text) : text),
    },
    NSBundle: { bundleWithURL: ({ path }) => ({ bundleIdentifier: wrap(`com.example.${basename(path.js, ".app")}`) }) },
    NSData: { alloc: { initWithBase64EncodedStringOptions: (text) => Buffer.from(text, "base64").toString() } },
    NSPasteboardItem: {
      get alloc() {
        const types = {};
        return { init: { types, setDataForType: (data, type) => (types[type] = data) } };
      },
    },
    NSPasteboard: {
      generalPasteboard: {
        get clearContents() {
          return write("pasteboard", {});
        },
        setStringForType: setType,
        get pasteboardItems() {
          const types = read("pasteboard", {});
          const dataForType = ({ js }) => ({
            isNil: () => false,
            base64EncodedStringWithOptions: () => wrap(Buffer.from(types[js]).toString("base64")),
          });
          const names = Object.keys(types);
          return wrap(names.length > 0 ? [{ types: wrap(names.map(wrap)), dataForType }] : []);
        },
        writeObjects([{ path, types = { "public.file-url": pathToFileURL(path.js).href } }]) {
          write("pasteboard", { ...read("pasteboard", {}), ...types });
          return true;
        },
        stringForType: (type) => wrap(read("pasteboard", {})[type]),
      },
    },
    NSFileManager: {
      defaultManager: {
        displayNameAtPath: (path) => wrap(basename(path.js)),
        contentsOfDirectoryAtPathError: (folder) =>
          wrap(folder.startsWith(process.env.HOME) && existsSync(folder) ? readdirSync(folder) : undefined),
        trashItemAtURLResultingItemURLError({ path }) {
          mkdirSync(join(process.env.HOME, ".Trash"), { recursive: true });
          renameSync(path.js, join(process.env.HOME, ".Trash", basename(path.js)));
          return true;
        },
      },
    },
    NSWorkspace: {
      sharedWorkspace: {
        frontmostApplication: { bundleURL: editor },
        URLsForApplicationsToOpenURL: () => wrap([editor]),
        URLForApplicationToOpenURL: ({ path }) =>
          path.js.startsWith("raycast:")
            ? url("/Applications/Raycast.app")
            : /^https:\/\/example\.com$|\.txt$/.test(path.js)
              ? editor
              : url(""),
      },
    },
  });
  const selection = read("finder-selection");
  const finder = {
    frontmost: () => !!selection,
    selection() {
      if (selection === "denied") throw new Error("Not authorized to send Apple events to Finder. (-1743)");
      return (selection ?? []).map((path) => ({ url: () => pathToFileURL(path).href }));
    },
  };
  return { $, ObjC: { import() {}, unwrap: ({ js }) => js, deepUnwrap: ({ js }) => js }, Application: () => finder };
}
