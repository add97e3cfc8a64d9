import { Icon, launchCommand, LaunchType, MenuBarExtra } from "@raycast/api";
import { memo, type ReactNode } from "react";
import { setConfirm, setEntryExposed, setExtensionEnabled, setMode } from "../../core/catalog/changes";
import { findEntry, findExtension } from "../../core/catalog/lookup";
import { exposedCount, type MenuModel, shownExtensions } from "./model";
import type { Summary } from "./summaries";
import { type Edit, reportingFailure } from "./useMenu";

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
  const extensions = shownExtensions(model);
  const submenus = extensions.map((extension) => (
    <ExtensionSubmenu key={extension.name} extension={extension} edit={edit} />
  ));
  return (
    <MenuBarExtra.Section title="Extensions">
      {extensions.length === 0 && (
        <MenuBarExtra.Item
          title="No Extension Has AI Tools"
          subtitle="Choose commands in Manage Extensions"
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

export function openManager(extension?: string): Promise<void> {
  return reportingFailure(() =>
    launchCommand({ name: "manage-extensions", type: LaunchType.UserInitiated, context: { extension } }),
  );
}

const ExtensionSubmenu = memo(function ExtensionSubmenu({
  extension,
  edit,
}: {
  extension: Summary;
  edit: Edit;
}): ReactNode {
  const { name, title, icon, need, entries, isEnabled, asksFirst } = extension;
  const toggle = (id: string, isOn: boolean): Promise<void> =>
    edit((installed) => {
      const current = findExtension(installed, name);
      return setEntryExposed(current, findEntry(current, id), isOn);
    });
  const section = (heading: string, members: Summary["entries"]): ReactNode =>
    members.length > 0 && (
      <MenuBarExtra.Section title={heading}>
        {members.map(({ id, title, isExposed }) => (
          <Switch key={id} title={title} isOn={isExposed} onAction={() => toggle(id, !isExposed)} />
        ))}
      </MenuBarExtra.Section>
    );

  return (
    <MenuBarExtra.Submenu
      icon={icon ? { source: icon, fallback: Icon.Box } : Icon.Box}
      title={`${title} (${exposedCount(extension) || "off"})${need ? " ⚠︎" : ""}`}
    >
      {need && <MenuBarExtra.Item icon={Icon.Warning} title={`${need}…`} onAction={() => openManager(name)} />}
      <Switch
        title="Expose to Clients"
        isOn={isEnabled}
        onAction={() => edit(() => setExtensionEnabled(name, !isEnabled))}
      />
      <Switch
        title="Ask for Confirmation"
        isOn={asksFirst}
        onAction={() => edit(() => setConfirm(name, asksFirst ? "skip" : "ask"))}
      />
      {section(
        "Tools",
        entries.filter(({ isTool }) => isTool),
      )}
      {section(
        "Commands",
        entries.filter(({ isTool }) => !isTool),
      )}
    </MenuBarExtra.Submenu>
  );
});

function Switch({ isOn, ...item }: MenuBarExtra.Item.Props & { isOn: boolean }): ReactNode {
  return <MenuBarExtra.Item {...item} icon={isOn ? Icon.Checkmark : Icon.Circle} />;
}
