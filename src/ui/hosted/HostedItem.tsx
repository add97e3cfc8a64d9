import { Icon, MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";
import { readTunnel } from "../../core/hosted/public-url";
import { optionsOf, readWish } from "../../core/supervisor/wish";
import { openCommand } from "../menu/launch";
import { paths } from "../server";

/** The menu's way to hosted clients. It reads two small files, and never asks Tailscale: a tick starts no process. */
export function HostedItem({ isRunning }: { isRunning: boolean }): ReactNode {
  let words: ReturnType<typeof describe>;
  try {
    words = describe(isRunning);
  } catch {
    // The server's own lines say what cannot be read.
    return null;
  }
  return <MenuBarExtra.Item icon={Icon.Globe} {...words} onAction={() => openCommand("connect-hosted")} />;
}

function describe(isRunning: boolean): { title: string; subtitle?: string } {
  const { publicUrl, port } = optionsOf(readWish(paths));
  const funnelPort = readTunnel(paths)?.funnelPort;
  if (funnelPort && (funnelPort !== port || !isRunning))
    return { title: "Funnel Is Still On", subtitle: `Port ${funnelPort} is open to the internet` };
  if (!publicUrl) return { title: "Connect Claude or ChatGPT" };
  return { title: isRunning ? "Public on the Internet" : "Public When Running", subtitle: new URL(publicUrl).host };
}
