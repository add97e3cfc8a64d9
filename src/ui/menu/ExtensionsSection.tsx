import { Icon, MenuBarExtra } from "@raycast/api";
import { memo, type ReactNode } from "react";
import { setMode } from "../../core/catalog/changes";
import { isTool } from "../../core/catalog/extension";
import { markOf } from "../mark";
import { byInitials } from "./alphabet";
import { Attention } from "./Attention";
import { ExposeEverything } from "./ExposeEverything";
import { ExtensionSubmenu, UnusedSubmenu } from "./ExtensionSubmenu";
import { openManager } from "./launch";
import { LevelForAll } from "./LevelMenus";
import { exposedCount, type MenuModel, shownExtensions } from "./model";
import type { Summary } from "./summaries";
import type { Edit } from "./useMenu";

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
  const submenu = (extension: Summary): ReactNode => (
    <ExtensionSubmenu key={extension.name} extension={extension} inherited={model.level} edit={edit} />
  );
  return (
    <MenuBarExtra.Section title="Extensions">
      {all.length === 0 && (
        <MenuBarExtra.Item
          title="No Extensions Are Installed"
          subtitle="Get some from Raycast’s Store"
          onAction={() => openManager()}
        />
      )}
      <Attention extensions={extensions} />
      {extensions.length <= MAX_INLINE ? (
        extensions.map(submenu)
      ) : (
        <MenuBarExtra.Submenu icon={Icon.AppWindowGrid2x2} title={`All ${extensions.length} Extensions`}>
          {inSections(extensions, submenu)}
        </MenuBarExtra.Submenu>
      )}
      {unused.length > 0 && (
        <MenuBarExtra.Submenu icon={Icon.Plus} title={`With Commands Only (${unused.length} off)`}>
          {inSections(unused, (extension) => (
            <UnusedSubmenu key={extension.name} extension={extension} edit={edit} />
          ))}
        </MenuBarExtra.Submenu>
      )}
      <ExposeEverything extensions={all} unasked={model.unasked} edit={edit} />
      <LevelForAll level={model.level} edit={edit} />
      <MenuBarExtra.Submenu icon={Icon.Filter} title="Mode">
        {MODES.map(({ mode, title, subtitle }) => (
          <MenuBarExtra.Item
            key={mode}
            title={title}
            subtitle={subtitle}
            icon={markOf(mode === model.mode)}
            onAction={() => edit((installed) => setMode(installed, mode))}
          />
        ))}
      </MenuBarExtra.Submenu>
    </MenuBarExtra.Section>
  );
});

function inSections(extensions: Summary[], render: (extension: Summary) => ReactNode): ReactNode {
  return byInitials(extensions).map(({ title, items }, index) => (
    <MenuBarExtra.Section key={index} title={title}>
      {items.map(render)}
    </MenuBarExtra.Section>
  ));
}
