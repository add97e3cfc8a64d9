import { Action, ActionPanel, Icon, List, openExtensionPreferences } from "@raycast/api";
import type { ReactNode } from "react";
import { readFunnel } from "../../core/hosted/funnel";
import { joinPresent } from "../../core/util/text";
import { useLoad } from "../hooks/useLoad";
import { useRead } from "../hooks/useRead";
import { codeBlock, plain } from "../markdown";
import { paths, sharePreferences } from "../server";
import { Check } from "./Check";
import { FunnelItem } from "./FunnelItem";
import { Pairing } from "./Pairing";
import { serverOptions } from "./tunnel";
import { UrlForm } from "./UrlForm";

export function ConnectHosted(): ReactNode {
  const [problem] = useRead(sharePreferences);
  const { publicUrl, port } = serverOptions();
  const { data: funnel, isLoading, reload } = useLoad(() => readFunnel(paths, serverOptions().port));
  const detail = (...parts: (string | false)[]): ReactNode => (
    <List.Item.Detail markdown={joinPresent([problem && `**${plain(problem)}**`, ...parts], "\n\n")} />
  );

  return (
    <List isLoading={isLoading} isShowingDetail searchBarPlaceholder="Connect Claude or ChatGPT">
      {publicUrl && (
        <List.Section title="Public">
          <List.Item
            id="pair"
            icon={Icon.Link}
            title="Pair a Client"
            detail={detail(
              "Choose what Claude or ChatGPT may use, and get the one-time code that lets it in at:",
              codeBlock(`${publicUrl}/mcp`),
            )}
            actions={
              <ActionPanel>
                <Action.Push icon={Icon.Filter} title="Choose Share" target={<Pairing url={`${publicUrl}/mcp`} />} />
                <Action.CopyToClipboard title="Copy URL" content={`${publicUrl}/mcp`} />
              </ActionPanel>
            }
          />
          <List.Item
            id="check"
            icon={Icon.Heartbeat}
            title="Check the Way In"
            detail={detail("Goes the way that a hosted client takes, and names the step that fails.")}
            actions={
              <ActionPanel>
                <Action.Push icon={Icon.Heartbeat} title="Check" target={<Check />} />
              </ActionPanel>
            }
          />
        </List.Section>
      )}
      <List.Section title={publicUrl ? "Tunnel" : "First, Set Up a Tunnel"}>
        {funnel && <FunnelItem funnel={funnel} onChange={reload} />}
        <List.Item
          id="url"
          icon={Icon.Globe}
          title="Your Own Tunnel"
          detail={detail(
            "Claude and ChatGPT call from their makers' servers, so this Mac needs an HTTPS address on the internet. Start a tunnel, such as cloudflared or ngrok, that leads to:",
            codeBlock(`http://127.0.0.1:${port}`),
            "Then enter its URL here.",
            !funnel && !isLoading && "With Tailscale installed, RayBridge can open the tunnel for you.",
          )}
          actions={
            <ActionPanel>
              <Action.Push icon={Icon.Pencil} title="Enter URL" target={<UrlForm url={publicUrl} onSaved={reload} />} />
              <Action icon={Icon.Gear} title="Open Preferences" onAction={openExtensionPreferences} />
            </ActionPanel>
          }
        />
      </List.Section>
    </List>
  );
}
