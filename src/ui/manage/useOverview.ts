import { showFailureToast } from "@raycast/utils";
import type { ConfigChange } from "../../core/settings/tools-config";
import { editTools } from "../edit-tools";
import { useRead } from "../hooks/useRead";
import { type Overview, readOverview } from "../overview";
import { sharePreferences } from "../server";

export interface LiveOverview extends Overview {
  reload(): void;
  /** Runs `work`, shows its failure, and reads the files anew. */
  act(work: () => unknown): Promise<void>;
  edit(change: ConfigChange): Promise<void>;
}

export function useOverview(): LiveOverview {
  useRead(sharePreferences);
  const [overview, reload] = useRead(readOverview);

  async function act(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      await showFailureToast(error);
    }
    reload();
  }

  return {
    ...overview,
    reload,
    act,
    edit: (change) => act(() => editTools(() => change)),
  };
}
