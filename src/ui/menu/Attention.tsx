import { Icon, MenuBarExtra } from "@raycast/api";
import type { ReactNode } from "react";
import { count } from "../../core/util/text";
import { openManager } from "./launch";
import type { Summary } from "./summaries";

/** How many exposed extensions cannot work yet, and the way through them. */
export function Attention({ extensions }: { extensions: Summary[] }): ReactNode {
  const needy = extensions.filter(({ need }) => need);
  if (needy.length === 0) return null;
  const verb = needy.length === 1 ? "Needs" : "Need";
  return (
    <MenuBarExtra.Submenu icon={Icon.Warning} title={`${count(needy.length, "Extension")} ${verb} Attention`}>
      <MenuBarExtra.Item
        icon={Icon.ArrowRight}
        title="Set Up One by One…"
        onAction={() => openManager({ screen: "attention" })}
      />
      <MenuBarExtra.Section>
        {needy.map(({ name, title, need }) => (
          <MenuBarExtra.Item
            key={name}
            title={title}
            subtitle={need?.words}
            onAction={() => openManager({ extension: name, screen: "attention" })}
          />
        ))}
      </MenuBarExtra.Section>
    </MenuBarExtra.Submenu>
  );
}
