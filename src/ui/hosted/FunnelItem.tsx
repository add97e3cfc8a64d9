import { Action, ActionPanel, confirmAlert, Icon, List, open, showToast, Toast } from "@raycast/api";
import type { ReactNode } from "react";
import { type Funnel, FUNNEL_TAKEN } from "../../core/hosted/funnel";
import { readTunnel } from "../../core/hosted/public-url";
import { ApprovalNeeded } from "../../core/hosted/tailscale";
import { showingFailure } from "../failure";
import { plain } from "../markdown";
import { paths } from "../server";
import { closeFunnel, openFunnel, serverOptions } from "./tunnel";

const CONSEQUENCE =
  "This puts the server on the internet, where anyone can reach it. Only a client with a key, or one that you pair, can use your extensions. It stays on until you turn it off.";

export function FunnelItem({ funnel, onChange }: { funnel: Funnel; onChange(): void }): ReactNode {
  const { publicUrl, port } = serverOptions();
  const isOn = funnel.kind === "on";
  const isInUse = isOn && funnel.port === port && funnel.url === publicUrl;

  async function change(doing: string, done: string, work: () => Promise<void>): Promise<void> {
    await showingFailure(async () => {
      await showToast({ style: Toast.Style.Animated, title: doing });
      await work().catch(async (error) => {
        if (error instanceof ApprovalNeeded) await open(error.url);
        throw error;
      });
      await showToast({ style: Toast.Style.Success, title: done });
    });
    onChange();
  }

  async function turnOn(): Promise<void> {
    const question = {
      title: "Put RayBridge on the Internet?",
      message: CONSEQUENCE,
      primaryAction: { title: "Turn On" },
    };
    if (await confirmAlert(question)) await change("Turning Funnel On", "Funnel Is On", openFunnel);
  }

  const turnOff = (): Promise<void> =>
    change("Turning Funnel Off", "Funnel Is Off", () => closeFunnel(isOn ? funnel.url : undefined));

  return (
    <List.Item
      id="funnel"
      icon={isOn ? Icon.CheckCircle : Icon.Circle}
      title="Tailscale Funnel"
      accessories={isOn ? [{ tag: "On" }] : []}
      detail={<List.Item.Detail markdown={plain(describe(funnel, isInUse))} />}
      actions={
        <ActionPanel>
          {(funnel.kind === "off" || (isOn && !isInUse)) && (
            <Action icon={Icon.Globe} title="Start Funnel" onAction={turnOn} />
          )}
          {(isOn || !!readTunnel(paths)?.funnelPort) && (
            <Action icon={Icon.Stop} title="Stop Funnel" onAction={turnOff} />
          )}
          <Action icon={Icon.ArrowClockwise} title="Look Again" onAction={onChange} />
        </ActionPanel>
      }
    />
  );
}

function describe(funnel: Funnel, isInUse: boolean): string {
  if (funnel.kind === "unavailable") return funnel.reason;
  if (funnel.kind === "on") {
    return isInUse
      ? `The server is on the internet at ${funnel.url}.`
      : `${funnel.url} is open to the internet and leads to port ${funnel.port}, but the server is not set up for that. Start it anew, or stop it.`;
  }
  return funnel.kind === "taken" ? FUNNEL_TAKEN : `Funnel gives this Mac the address ${funnel.url}.\n${CONSEQUENCE}`;
}
