import { type Usable, use } from "react";

/** After this many rejections in a row that no render has met, a further try is not waited for. */
const MAX_DROPPED = 3;

/**
 * React's `use`, for one run. `withAccessToken` drops its promise once that is rejected, and gives the next render a
 * new one. React throws the rejection only if it comes before the render is put aside, and otherwise retries for ever.
 */
export function createUse(): typeof use {
  const dropped = new Map<object, unknown>();
  const known = new WeakSet<object>();
  const doomed = new WeakMap<object, unknown>();

  return <T>(usable: Usable<T>): T => {
    dropped.delete(usable);
    if (usable instanceof Promise && !known.has(usable)) {
      known.add(usable);
      if (dropped.size >= MAX_DROPPED) doomed.set(usable, [...dropped.values()].at(-1));
      usable.then(
        () => {
          dropped.clear();
          doomed.delete(usable);
        },
        (error) => dropped.set(usable, error),
      );
    }
    if (doomed.has(usable)) throw doomed.get(usable);
    return use(usable);
  };
}
