import { PerformanceObserver } from "node:perf_hooks";
import { getHeapStatistics } from "node:v8";
import { MIB } from "../../core/util/limits";

const QUIET_MS = 20_000;
/** The start grows the heap more than calls do, and the first of those seldom comes this soon. */
const AFTER_START_MS = 600;
/** Less is not worth the pause of a full collection. */
const MIN_GROWTH_BYTES = 2 * MIB;

/**
 * V8 grows the heap under load and shrinks it only while it collects, which an idle process never does. This collects
 * once after the start, and after each busy spell. V8's own collections mark those spells, so nothing polls and no
 * caller has to report.
 */
export function shrinkHeapWhenQuiet(quietMs = QUIET_MS, afterStartMs = AFTER_START_MS): () => void {
  let restingBytes = 0;
  let timer: NodeJS.Timeout | undefined;

  const shrink = async (): Promise<void> => {
    if (!process.features.inspector || heapBytes() < restingBytes + MIN_GROWTH_BYTES) return;
    await collectAllGarbage();
    restingBytes = heapBytes();
  };
  const observer = new PerformanceObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(shrink, quietMs).unref();
  });
  observer.observe({ type: "gc" });
  const first = setTimeout(shrink, afterStartMs).unref();

  return () => {
    observer.disconnect();
    clearTimeout(first);
    clearTimeout(timer);
  };
}

function heapBytes(): number {
  return getHeapStatistics().total_physical_size;
}

/** Unlike `gc()`, this gives pages back to the system, and needs no flag that extensions would see. No port opens. */
async function collectAllGarbage(): Promise<void> {
  const inspector = new (await import("node:inspector/promises")).Session();
  inspector.connect();
  try {
    await inspector.post("HeapProfiler.collectGarbage");
  } finally {
    // Not from within the inspector's own callback.
    setImmediate(() => inspector.disconnect());
  }
}
