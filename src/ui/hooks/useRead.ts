import { useRef, useState } from "react";

/** What `read` gives, and a function that reads anew. Unlike a state's initializer, StrictMode does not repeat it. */
export function useRead<T>(read: () => T): [T, () => void] {
  const first = useRef<{ value: T }>(undefined);
  const [{ value }, setLatest] = useState((first.current ??= { value: read() }));
  return [value, () => setLatest({ value: read() })];
}
