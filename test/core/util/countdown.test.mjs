import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Countdown } from "../../../src/core/util/countdown";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("a countdown stands still until every pause is over, and ends once", () => {
  const onEnd = vi.fn();
  const countdown = new Countdown(1000, onEnd);
  vi.advanceTimersByTime(600);
  const [first, second] = [countdown.pause(), countdown.pause()];
  first();
  first();
  vi.advanceTimersByTime(5000);
  second();
  vi.advanceTimersByTime(399);
  expect(onEnd).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  countdown.pause()();
  vi.advanceTimersByTime(5000);
  expect(onEnd).toHaveBeenCalledOnce();
});
