import type { Navigation } from "@raycast/api";
import type { Run } from "./run";
import { unavailableError } from "./unavailable";

export interface NavigationApi {
  useNavigation(): Navigation;
  popToRoot(): Promise<void>;
  clearSearchBar(): Promise<void>;
  closeMainWindow(): Promise<void>;
}

/** Without a view, what these ask for already holds: no window is open, no view pushed, no search typed. */
export function createNavigation(run: Run): NavigationApi {
  const navigation: Navigation = {
    push(view, onPop) {
      if (!run.screens) throw run.refuse(unavailableError("Pushing a view", "this is not a view command"));
      run.screens.push(view, onPop);
    },
    pop: () => run.screens?.pop(),
  };
  return {
    useNavigation: () => navigation,
    popToRoot: async () => run.screens?.popToRoot(),
    clearSearchBar: async () => run.screens?.clearSearchBar(),
    async closeMainWindow() {
      if (run.screens) run.screens.hasLeft = true;
    },
  };
}
