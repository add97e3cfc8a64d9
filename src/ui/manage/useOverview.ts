import { useState } from "react";
import type { Extension } from "../../core/catalog/extension";
import type { ConfigChange } from "../../core/settings/tools-config";
import { messageOf } from "../../core/util/errors";
import { editTools } from "../edit-tools";
import { showingFailure } from "../failure";
import { useRead } from "../hooks/useRead";
import { plain } from "../markdown";
import { type Overview, readOverview } from "../overview";
import { sharePreferences } from "../server";
import { signIn } from "./sign-in";

export interface LiveOverview extends Overview {
  reload(): void;
  /** Runs `work`, shows its failure, and reads the files anew. */
  act(work: () => unknown): Promise<void>;
  edit(change: ConfigChange): Promise<void>;
  signIn(extension: Extension, providerId?: string): Promise<void>;
  /** Why the last sign-in to that extension failed, as Markdown. A toast has room for the first words only. */
  signInFailureOf(extension: Extension): string | false;
}

export function useOverview(): LiveOverview {
  useRead(sharePreferences);
  const [overview, reload] = useRead(readOverview);
  const [failed, setFailed] = useState<{ name: string; reason: string }>();
  const act = (work: () => unknown): Promise<void> => showingFailure(work).then(reload);

  return {
    ...overview,
    reload,
    act,
    edit: (change) => act(() => editTools(() => change)),
    signIn: (extension, providerId) =>
      act(async () => {
        setFailed(undefined);
        await signIn(extension, providerId).catch((error) => {
          setFailed({ name: extension.name, reason: messageOf(error) });
          throw error;
        });
      }),
    signInFailureOf: ({ name }) => failed?.name === name && `### Not Signed In\n\n${plain(failed.reason)}`,
  };
}
