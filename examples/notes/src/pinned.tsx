import { MenuBarExtra, showHUD } from "@raycast/api";
import { useLocalStorage } from "@raycast/utils";
import type { ReactNode } from "react";

export default function Command(): ReactNode {
  const { value: pinned = [], removeValue, isLoading } = useLocalStorage<string[]>("pinned");
  return (
    <MenuBarExtra isLoading={isLoading} title={`${pinned.length} pinned`}>
      <MenuBarExtra.Section title="Pinned">
        {pinned.map((title) => (
          <MenuBarExtra.Item key={title} title={title} />
        ))}
      </MenuBarExtra.Section>
      <MenuBarExtra.Submenu title="More">
        <MenuBarExtra.Item title="Unpin All" onAction={() => removeValue().then(() => showHUD("Unpinned all"))} />
      </MenuBarExtra.Submenu>
    </MenuBarExtra>
  );
}
