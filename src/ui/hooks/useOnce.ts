import { useEffect, useRef } from "react";

/** Runs `effect` when the component appears. Raycast runs RayBridge under StrictMode, which repeats a plain effect. */
export function useOnce(effect: () => unknown): void {
  const hasRun = useRef(false);
  useEffect(() => {
    if (hasRun.current) return;
    hasRun.current = true;
    effect();
  }, []);
}
