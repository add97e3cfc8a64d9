import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import React from "react";
import jsxRuntime from "react/jsx-runtime";
import { ifDiskAllows } from "../core/system/disk";
import { makePrivateFolder, stampOf } from "../core/system/files";
import { compile, type Compiled } from "../core/system/compile";
import type { JsonObject } from "../core/util/json";
import { fileName } from "../core/util/names";
import type { Job } from "../core/messages/job";
import { activity } from "./activity/activity";
import { watchAllModules } from "./effects/watch";
import { createRender } from "./shim/components/render";
import { createUse } from "./shim/components/use";

/** Without `"jsx": "react-jsx"` in its tsconfig, an extension's JSX is compiled to these free names. */
const JSX = { _jsx: React.createElement, _jsxFragment: React.Fragment };
const PARAMETERS = [
  "exports",
  "require",
  "module",
  "__filename",
  "__dirname",
  "setTimeout",
  "setInterval",
  ...Object.keys(JSX),
];

const REACT = new Map<string, unknown>([
  ["react", React],
  ["react/jsx-runtime", jsxRuntime],
  ["react/jsx-dev-runtime", { Fragment: jsxRuntime.Fragment, jsxDEV: jsxRuntime.jsx }],
]);

interface Bundle {
  compiled: Compiled;
  nodeRequire: NodeJS.Require;
}

/** Compiles each bundle once, and evaluates it for every run: extensions count on fresh module state. */
export class Loader {
  readonly #bundles = new Map<string, Bundle>();
  readonly #timers = new Set<NodeJS.Timeout>();
  #required: NodeJS.Dict<unknown> = {};

  load(job: Job, createApi: () => JsonObject): JsonObject {
    const { file, mode } = job.entry;
    const { compiled, nodeRequire } = this.#bundleOf(job);
    const retired = mode === "view" || mode === "menu-bar" ? createRender() : undefined;
    // A view's work may begin while its module is evaluated.
    if (retired) activity.start();
    let api: JsonObject | undefined;
    const apiOf = (): JsonObject => (api ??= Object.assign(createApi(), retired && { render: retired.render }));
    const modules = retired ? new Map(REACT).set("react", { ...React, use: createUse() }) : REACT;
    const require = Object.assign(
      (id: string): unknown => (id === "@raycast/api" ? apiOf() : (modules.get(id) ?? nodeRequire(id))),
      nodeRequire,
    );

    const module: { exports: JsonObject } = { exports: {} };
    const timers = [this.#tracked(setTimeout), this.#tracked(setInterval)];
    if (compiled.imports) watchAllModules();
    compiled.evaluate(module.exports, require, module, file, dirname(file), ...timers, ...Object.values(JSX));
    const exportsNothing = typeof module.exports === "object" && !module.exports.default && !module.exports.$$typeof;
    return retired && api && exportsNothing ? { default: retired.Command } : module.exports;
  }

  /** Drops what the last run left behind. Its timers that were still set would fire in the middle of the next. */
  unload(): void {
    activity.stop();
    this.#timers.forEach(clearTimeout);
    this.#timers.clear();
    for (const file of Object.keys(this.#required)) if (!file.endsWith(".node")) delete this.#required[file];
  }

  saveCompiledCode(): void {
    this.#bundles.forEach(({ compiled }) => compiled.save());
  }

  #bundleOf({ extension, entry }: Job): Bundle {
    const known = this.#bundles.get(entry.file);
    if (known?.compiled.stamp === stampOf(entry.file)) return known;

    ifDiskAllows(() => makePrivateFolder(extension.supportPath));
    const cacheFile = join(extension.dataFolder, "code", fileName(`${entry.mode}-${entry.name}`));
    const bundle = { compiled: compile(entry.file, PARAMETERS, cacheFile), nodeRequire: createRequire(entry.file) };
    this.#bundles.set(entry.file, bundle);
    this.#required = bundle.nodeRequire.cache;
    return bundle;
  }

  #tracked(setTimer: typeof setTimeout | typeof setInterval): unknown {
    return new Proxy(setTimer, {
      apply: (target, _self, args) => {
        const timer = Reflect.apply(target, undefined, args);
        this.#timers.add(timer);
        return timer;
      },
    });
  }
}
