import { mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import React from "react";
import jsxRuntime from "react/jsx-runtime";
import { stampOf } from "../../settings/files";
import { compile, type Compiled } from "../../shared/compile";
import type { JsonObject } from "../../shared/json";
import { fileName } from "../../shared/names";
import type { Job } from "../../shared/job";

const PARAMETERS = ["exports", "require", "module", "__filename", "__dirname", "setTimeout", "setInterval"];

const REACT = {
  react: React,
  "react/jsx-runtime": jsxRuntime,
  "react/jsx-dev-runtime": { Fragment: jsxRuntime.Fragment, jsxDEV: jsxRuntime.jsx },
};

/** Compiles each bundle once, and evaluates it for every run: extensions count on fresh module state. */
export class Loader {
  readonly #compiled = new Map<string, Compiled>();
  readonly #timers = new Set<NodeJS.Timeout>();
  #required: NodeJS.Dict<unknown> = {};

  load(job: Job, api: JsonObject): JsonObject {
    const { file } = job.entry;
    const provided: JsonObject = { ...REACT, "@raycast/api": api };
    const nodeRequire = createRequire(file);
    const require = (id: string): unknown => (Object.hasOwn(provided, id) ? provided[id] : nodeRequire(id));
    this.#required = nodeRequire.cache;

    const module = { exports: {} };
    const timers = [this.#tracked(setTimeout), this.#tracked(setInterval)];
    this.#compile(job).evaluate(
      module.exports,
      Object.assign(require, nodeRequire),
      module,
      file,
      dirname(file),
      ...timers,
    );
    return module.exports;
  }

  /** Drops what the last run left behind. Its timers that were still set would fire in the middle of the next. */
  unload(): void {
    this.#timers.forEach(clearTimeout);
    this.#timers.clear();
    for (const file of Object.keys(this.#required)) if (!file.endsWith(".node")) delete this.#required[file];
  }

  saveCompiledCode(): void {
    this.#compiled.forEach((compiled) => compiled.save());
  }

  #compile({ extension, entry }: Job): Compiled {
    const known = this.#compiled.get(entry.file);
    if (known?.stamp === stampOf(entry.file)) return known;

    mkdirSync(extension.supportPath, { recursive: true });
    const cacheFile = join(extension.dataFolder, "code", fileName(`${entry.mode}-${entry.name}`));
    const compiled = compile(entry.file, PARAMETERS, cacheFile);
    this.#compiled.set(entry.file, compiled);
    return compiled;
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
