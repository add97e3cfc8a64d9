let holds = 0;
let stoppedAt = 0;
let heldMs = 0;

/** Like `performance.now()`, but it stands still while a change is held: that time is the user's. */
export function workingTime(): number {
  return (holds > 0 ? stoppedAt : performance.now()) - heldMs;
}

/** Gives the way to start it again. */
export function stopClock(): () => void {
  if (holds++ === 0) stoppedAt = performance.now();
  return () => {
    if (--holds === 0) heldMs += performance.now() - stoppedAt;
  };
}
