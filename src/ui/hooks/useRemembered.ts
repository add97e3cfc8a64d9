import { Cache } from "@raycast/api";
import { useCallback, useRef, useState } from "react";
import { useRead } from "./useRead";

const cache = new Cache();

/**
 * State that the next run starts with. `useCachedState` fetches its value at every render and parses it three times
 * per change, which a model of hundreds of items makes costly.
 */
export function useRemembered<T>(key: string): [T | undefined, (change: (current?: T) => T) => void] {
  const [recalled] = useRead(() => recall<T>(key));
  const [state, setState] = useState(recalled);
  const latest = useRef(state);
  // It stores at once, not at the next render: Raycast may unload the command first.
  const update = useCallback(
    (change: (current?: T) => T) => {
      const value = change(latest.current);
      if (value === latest.current) return;
      store(key, JSON.stringify(value));
      setState((latest.current = value));
    },
    [key],
  );
  return [state, update];
}

function store(key: string, text: string): void {
  try {
    if (text !== cache.get(key)) cache.set(key, text);
  } catch {
    // On a full disk, the menu still has to offer Stop Server.
  }
}

function recall<T>(key: string): T | undefined {
  try {
    return JSON.parse(cache.get(key) ?? "");
  } catch {
    return undefined;
  }
}
