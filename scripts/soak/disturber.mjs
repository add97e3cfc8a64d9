import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { installExtensions } from "./load.mjs";

const PAUSE_MS = 1500;

/** What a user, Raycast and bad luck do to a busy server. */
export class Disturber {
  counts = { Toggles: 0, Updates: 0, Kills: 0 };

  constructor(home) {
    this.home = home;
  }

  /** Until `work` is done. The server is killed whenever it has had fewer kills than `killsDue` says. */
  async during(work, { killsDue = () => 0 } = {}) {
    let isDone = false;
    const done = work.finally(() => (isDone = true));
    while (!isDone) {
      await this.#raybridge(this.counts.Toggles++ % 2 ? "enable" : "disable", "toggled/echo");
      this.#update();
      if (this.counts.Kills < killsDue()) await this.#kill();
      await sleep(PAUSE_MS);
    }
    await done;
  }

  #update() {
    rmSync(this.home.extension("updated"), { recursive: true });
    installExtensions(this.home, ["updated"], { description: `Version ${++this.counts.Updates}` });
  }

  async #kill() {
    this.counts.Kills++;
    process.kill((await this.home.status()).pid, "SIGKILL");
    await this.#raybridge("start");
  }

  async #raybridge(...args) {
    const { failed, stderr } = await this.home.cli(args);
    assert(!failed, stderr);
  }
}
