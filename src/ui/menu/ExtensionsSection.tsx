import { Icon, MenuBarExtra } from "@raycast/api";
import { memo, type ReactNode } from "react";
import { setMode } from "../../core/catalog/changes";
import { isTool } from "../../core/catalog/extension";
import { ExtensionSubmenu, Switch, UnusedSubmenu } from "./ExtensionSubmenu";
import { exposedCount, type MenuModel, shownExtensions } from "./model";
import { type Edit, openManager } from "./useMenu";

/** With more than this, the extensions move into a submenu, so that the items below them stay on the screen. */
const MAX_INLINE = 15;

const MODES = [
  { mode: "blocklist", title: "Blocklist", subtitle: "New extensions are exposed" },
  { mode: "allowlist", title: "Allowlist", subtitle: "New extensions stay hidden" },
] as const;

/** Memoized: it holds hundreds of items, and the server's state changes none of them. */
export const ExtensionsSection = memo(function ExtensionsSection({
  model,
  edit,
}: {
  model: MenuModel;
  edit: Edit;
}): ReactNode {
  const all = shownExtensions(model);
  const unused = all.filter((one) => !one.entries.some(isTool) && exposedCount(one) === 0);
  const extensions = all.filter((one) => !unused.includes(one));
  const submenus = extensions.map((extension) => (
    <ExtensionSubmenu key={extension.name} extension={extension} edit={edit} />
  ));
  return (
    <MenuBarExtra.Section title="Extensions">
      {all.length === 0 && (
        <MenuBarExtra.Item
          title="No Extensions Are Installed"
          subtitle="Get some from Raycast’s Store"
          onAction={() => openManager()}
        />
      )}
      {extensions.length <= MAX_INLINE ? (
        submenus
      ) : (
        <MenuBarExtra.Submenu
          icon={extensions.some(({ need }) => need) ? Icon.Warning : Icon.AppWindowGrid2x2}
          title={`All ${extensions.length} Extensions`}
        >
          {submenus}
        </MenuBarExtra.Submenu>
      )}
      {unused.length > 0 && (
        <MenuBarExtra.Submenu icon={Icon.Plus} title={`With Commands Only (${unused.length} off)`}>
          {unused.map((extension) => (
            <UnusedSubmenu key={extension.name} extension={extension} edit={edit} />
          ))}
        </MenuBarExtra.Submenu>
      )}
      <MenuBarExtra.Submenu icon={Icon.Filter} title="Mode">
        {MODES.map(({ mode, title, subtitle }) => (
          <Switch
            key={mode}
            title={title}
            subtitle={subtitle}
            isOn={mode === model.mode}
            onAction={() => edit((installed) => setMode(installed, mode))}
          />
        ))}
      </MenuBarExtra.Submenu>
    </MenuBarExtra.Section>
  );
});
