import { Action, ActionPanel, Detail, Icon } from "@raycast/api";
import { type ReactNode, useState } from "react";
import { describeShare, type Share } from "../../core/clients/share";
import { openPairing } from "../../core/hosted/pairing";
import { PAIRING_STEPS, PAIRING_TERMS } from "../../core/hosted/steps";
import { showingFailure } from "../failure";
import { SharePicker } from "../clients/SharePicker";
import { describeLevel, SAFE_LEVEL } from "../levels";
import { codeBlock, plain } from "../markdown";
import { paths } from "../server";
import { startServer } from "./tunnel";

/** A share, then the code. They take each other's place, so that going back leads to the list. */
export function Pairing({ url }: { url: string }): ReactNode {
  const [pairing, setPairing] = useState<{ code: string; share: Share }>();
  async function makeCode(share: Share): Promise<void> {
    await startServer();
    setPairing({ code: openPairing(paths, share, SAFE_LEVEL).code, share });
  }
  if (!pairing) return <SharePicker title="Pair a Client" submitTitle="Make Code" onPick={makeCode} />;

  const { code, share } = pairing;
  const markdown = [
    `# ${code}`,
    codeBlock(url),
    PAIRING_STEPS.map((step, index) => `${index + 1}. ${step}`).join("\n"),
    `**Share:** ${plain(describeShare(share))}`,
    `${describeLevel(SAFE_LEVEL)} You can change that in Clients.`,
    PAIRING_TERMS,
  ].join("\n\n");
  return (
    <Detail
      navigationTitle="Pair a Client"
      markdown={markdown}
      actions={
        <ActionPanel>
          <Action.CopyToClipboard title="Copy URL" content={url} />
          <Action.CopyToClipboard title="Copy Code" content={code} concealed />
          <Action
            icon={Icon.ArrowClockwise}
            title="Make New Code"
            onAction={() => showingFailure(() => makeCode(share))}
          />
        </ActionPanel>
      }
    />
  );
}
