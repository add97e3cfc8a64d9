import { createElement, type FunctionComponent, type ReactNode, useSyncExternalStore } from "react";

/** The oldest extensions export nothing, and call `render` whenever they have a view. `Command` shows the latest. */
export function createRender(): { render(view: ReactNode): void; Command: FunctionComponent } {
  let latest: ReactNode = createElement("Suspended", { awaitsRender: true });
  let notify: (() => void) | undefined;
  const subscribe = (listener: () => void): (() => void) => {
    notify = listener;
    return () => (notify = undefined);
  };
  return {
    render(view) {
      latest = view;
      notify?.();
    },
    Command: () => useSyncExternalStore(subscribe, () => latest),
  };
}
