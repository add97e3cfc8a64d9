import { devNull } from "node:os";
import type { Job } from "../core/messages/job";
import { execute } from "./execute";
import { Loader } from "./loader";
import { type Link, Run } from "./shim/run";

const NO_BRIDGE: Link = {
  request: () => Promise.reject(new Error("A practice run has no bridge to ask.")),
  notify() {},
  conceal() {},
};

/** Runs the tool in `file` for nobody. Node loads and compiles much of itself on first use, and a spare has the time. */
export function practise(file: string): void {
  const job: Job = {
    extension: { name: "", owner: "", folder: devNull, supportPath: devNull, dataFolder: devNull },
    // Many tools' names have capitals, which take a hash to become a file name.
    entry: { name: "Practice", title: "", mode: "tool", file, arguments: [] },
    input: {},
    preferences: { declared: [], values: {} },
    raycastVersion: "",
    isSignIn: false,
  };
  void execute(new Run(job, NO_BRIDGE), new Loader());
}
