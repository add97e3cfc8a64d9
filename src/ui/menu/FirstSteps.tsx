import { Icon, launchCommand, LaunchType, MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";
import { wishRunning } from "../../core/supervisor/wish";
import { paths } from "../server";
import { type FirstStep, firstSteps } from "./first-steps";
import { type Menu, openManager, reportingFailure } from "./useMenu";

export function FirstSteps({ server, command }: Menu): ReactNode {
  const steps = server ? firstSteps(paths, server.state.kind === "stopped") : [];
  if (steps.length === 0) return null;

  const items: Record<FirstStep, MenuBarExtra.Item.Props> = {
    start: { title: "Start the Server", onAction: () => command(() => wishRunning(paths)) },
    import: {
      title: "Import from Raycast…",
      subtitle: "Saves retyping preferences",
      onAction: () => openManager({ screen: "import" }),
    },
    connect: {
      title: "Connect a Client…",
      onAction: () =>
        reportingFailure(() => launchCommand({ name: "copy-mcp-config", type: LaunchType.UserInitiated })),
    },
  };
  return (
    <MenuBarExtra.Section title="Next Steps">
      {steps.map((step, index) => (
        <MenuBarExtra.Item key={step} icon={index === 0 ? Icon.ArrowRight : Icon.Dot} {...items[step]} />
      ))}
    </MenuBarExtra.Section>
  );
}
