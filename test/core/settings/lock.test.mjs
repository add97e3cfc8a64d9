import { lutimesSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { execaSync } from "execa";
import { acquireLock, withLock } from "../../../src/core/settings/lock";
import { expect, test } from "../../support/fixtures.mjs";

const HOUR_MS = 3_600_000;

test("the lock of a process that has ended is free at once", ({ home }) => {
  const { stdout: pid } = execaSync("sh", ["-c", "echo $$"]);
  symlinkSync(`${pid} gone`, home.path("bin", "file.lock"));
  expect(withLock(home.path("bin", "file"), () => "ran")).toBe("ran");
  expect(readdirSync(home.path("bin")).join()).not.toMatch(/lock/);
});

test("a silent lock is broken whatever its date, and one that is renewed or only frozen is not", async ({ home }) => {
  const leave = (name, holder, offsetMs) => {
    const lock = home.path(`${name}.lock`);
    if (holder) symlinkSync(holder, lock);
    else mkdirSync(lock);
    lutimesSync(lock, new Date(), new Date(Date.now() + offsetMs));
  };
  leave("ahead", undefined, HOUR_MS);
  leave("unloaded", "thread a", 0);
  leave("reused-id", `${process.pid} a`, -HOUR_MS);
  leave("frozen", `${process.pid} a`, -10_000);
  const giveUp = new AbortController();
  const take = (name) => acquireLock(home.path(name), giveUp.signal).then((release) => (release(), name));
  // As after a long sleep of its holder.
  const release = await acquireLock(home.path("slept"), giveUp.signal);
  lutimesSync(home.path("slept.lock"), new Date(), new Date(Date.now() - HOUR_MS));

  const kept = ["frozen", "slept"].map((name) => take(name).catch(() => "still held"));
  await Promise.all(["ahead", "unloaded", "reused-id"].map(take));
  await new Promise((resolve) => setTimeout(resolve, 100));
  giveUp.abort();
  expect(await Promise.all(kept)).toEqual(["still held", "still held"]);
  release();
});
