import { Icon, MenuBarExtra, openExtensionPreferences } from "@raycast/api";
import type { ReactNode } from "react";
import { LENDING_PREFERENCE } from "../../core/messages/loan";
import { clip, oneLine } from "../../core/util/text";
import { wishStarted } from "../first-start";
import { paths } from "../server";
import { type FirstStep, firstSteps } from "./first-steps";
import { openCommand, openManager } from "./launch";
import { shownExtensions } from "./model";
import { AutoOffer, ChangesOffer } from "./Offers";
import type { Menu } from "./useMenu";

export function NextSteps(menu: Menu): ReactNode {
  const { model, server, glance, command } = menu;
  const steps = server ? firstSteps(paths, server.state.kind === "stopped", glance.apps) : [];
  const borrowers = model ? shownExtensions(model).filter(({ wouldBorrow }) => wouldBorrow) : [];
  const offersAuto = glance.apps.withoutAuto.length + glance.pairedWithoutAuto.length > 0 && !glance.isAutoDeclined;
  if (steps.length + borrowers.length === 0 && !model?.offersChanges && !offersAuto) return null;

  const items: Record<FirstStep, MenuBarExtra.Item.Props> = {
    start: { title: "Start the Server", onAction: () => command(() => wishStarted(paths)) },
    import: {
      title: "Import from Raycast…",
      subtitle: "Saves retyping preferences",
      onAction: () => openManager({ screen: "import" }),
    },
    connect: { title: "Connect a Client…", onAction: () => openCommand("copy-mcp-config") },
  };
  return (
    <MenuBarExtra.Section title="Next Steps">
      {steps.map((step, index) => (
        <MenuBarExtra.Item key={step} icon={index === 0 ? Icon.ArrowRight : Icon.Dot} {...items[step]} />
      ))}
      {model?.offersChanges && <ChangesOffer {...menu} />}
      {offersAuto && <AutoOffer {...menu} />}
      {borrowers.length > 0 && (
        <MenuBarExtra.Item
          icon={Icon.Stars}
          title="Turn On Lending…"
          subtitle={clip(oneLine(`A call failed without it: ${borrowers.map(({ title }) => title).join(", ")}`), 80)}
          tooltip={`Turn on "${LENDING_PREFERENCE}" in the preferences.`}
          onAction={openExtensionPreferences}
        />
      )}
    </MenuBarExtra.Section>
  );
}
