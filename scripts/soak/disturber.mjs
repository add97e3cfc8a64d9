import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { installExtensions } from "./extensions.mjs";

const PAUSE_MS = 1500;

/** What a user, Raycast, hosted clients and bad luck do to a busy server. */
export class Disturber {
  counts = { Toggles: 0, Updates: 0, Kills: 0, "Refreshes by hosted clients": 0 };

  constructor(home, clients) {
    this.home = home;
    this.hosted = clients.flatMap(({ hosted }) => hosted ?? []);
  }

  /** Until `work` is done. The server is killed whenever it has had fewer kills than `killsDue` says. */
  async during(work, { killsDue = () => 0 } = {}) {
    let isDone = false;
    const done = work.finally(() => (isDone = true));
    while (!isDone) {
      await this.#raybridge(this.counts.Toggles++ % 2 ? "enable" : "disable", "toggled/echo");
      if (this.counts.Toggles % 5 === 0) await this.home.cli(["approvals", "remove", "--all"]);
      this.#update();
      await Promise.all(this.hosted.map((hosted) => this.#refresh(hosted)));
      if (this.counts.Kills < killsDue()) await this.#kill();
      await sleep(PAUSE_MS);
    }
    await done;
  }

  #update() {
    rmSync(this.home.extension("updated"), { recursive: true });
    installExtensions(this.home, ["updated"], { description: `Version ${++this.counts.Updates}` });
  }

  /** Twice at once, as from two machines. Both must get the same tokens. */
  async #refresh(hosted) {
    const [one, other] = await Promise.all([hosted.refresh(), hosted.refresh()]);
    assert.deepEqual([one.status, other.status, one.body.refresh_token], [200, 200, other.body.refresh_token]);
    this.counts["Refreshes by hosted clients"]++;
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
