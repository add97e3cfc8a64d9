import { Session } from "node:inspector/promises";
import { PerformanceObserver } from "node:perf_hooks";
import { expect, onTestFinished, test, vi } from "vitest";
import { shrinkHeapWhenQuiet } from "../../../src/server/pool/heap";

async function makeGarbageUntilCollected() {
  let isCollected = false;
  const observer = new PerformanceObserver(() => (isCollected = true));
  observer.observe({ type: "gc" });
  while (!isCollected) await new Promise((resolve) => setImmediate(resolve, Array(10_000).fill(0)));
  observer.disconnect();
}

const NEVER = 1e9;

test.for([
  ["a busy spell", 50, NEVER],
  ["the start", NEVER, 50],
])("%s is followed by a full collection", async ([, quietMs, afterStartMs]) => {
  const post = vi.spyOn(Session.prototype, "post");
  onTestFinished(() => post.mockRestore());
  onTestFinished(shrinkHeapWhenQuiet(quietMs, afterStartMs));
  await makeGarbageUntilCollected();
  await expect.poll(() => post.mock.settledResults[0]?.type).toBe("fulfilled");
  expect(post).toHaveBeenCalledWith("HeapProfiler.collectGarbage");
});
