import { environment, Icon, type Image, LaunchType, MenuBarExtra } from "@raycast/api";
import { memo, type ReactNode } from "react";
import { setCommandsExposed, setEntryExposed, setExposed } from "../../core/catalog/changes";
import { type Extension, isTool } from "../../core/catalog/extension";
import { findEntry, findExtension } from "../../core/catalog/lookup";
import type { Level } from "../../core/settings/levels";
import type { ConfigChange } from "../../core/settings/tools-config";
import { count } from "../../core/util/text";
import { markOf } from "../mark";
import { NEED_TITLES, WARNING } from "../needs";
import { openManager } from "./launch";
import { LevelForExtension } from "./LevelMenus";
import { exposedCount } from "./model";
import type { Summary } from "./summaries";
import { withDistinctTitles } from "./titles";
import type { Edit } from "./useMenu";

interface Props {
  extension: Summary;
  edit: Edit;
}

/** Each item costs a tick time, while nobody looks. Opening the menu runs the command again, and that lists it all. */
const IS_TICK = environment.launchType === LaunchType.Background;

export const ExtensionSubmenu = memo(function ExtensionSubmenu(props: Props & { inherited: Level }): ReactNode {
  const { extension } = props;
  const { name, title, need } = extension;
  const exposed = exposedCount(extension);
  return (
    <MenuBarExtra.Submenu icon={iconOf(extension)} title={`${title} (${exposed || "off"})${need ? ` ${WARNING}` : ""}`}>
      {need && (
        <MenuBarExtra.Item
          icon={Icon.Warning}
          title={`${NEED_TITLES[need.kind]}…`}
          onAction={() => openManager({ extension: name })}
        />
      )}
      <MenuBarExtra.Item
        title="Expose to Clients"
        icon={markOf(exposed > 0)}
        onAction={() => change(props, (current) => setExposed(current, exposed === 0))}
      />
      {IS_TICK ? (
        <MenuBarExtra.Item
          title="Choose Tools and Commands…"
          onAction={() => openManager({ extension: name, screen: "entries" })}
        />
      ) : (
        <Choices {...props} />
      )}
    </MenuBarExtra.Submenu>
  );
});

function Choices(props: Props & { inherited: Level }): ReactNode {
  const { extension } = props;
  const { need, hasAllCommands } = extension;
  const entries = withDistinctTitles(extension.entries, ({ id }) => id);
  const tools = entries.filter(isTool);
  const commands = entries.filter((entry) => !isTool(entry));
  const switches = (members: Summary["entries"]): ReactNode =>
    members.map(({ id, title, isExposed, need: own }) => (
      <MenuBarExtra.Item
        key={id}
        title={own ? `${title} ${WARNING}` : title}
        subtitle={own === need?.words ? undefined : own}
        icon={markOf(isExposed)}
        onAction={() => change(props, (current) => setEntryExposed(current, findEntry(current, id), !isExposed))}
      />
    ));
  return (
    <>
      {commands.length > 0 && (
        <MenuBarExtra.Item
          title="Expose All Commands"
          icon={markOf(hasAllCommands)}
          onAction={() => change(props, (current) => setCommandsExposed(current, !hasAllCommands))}
        />
      )}
      {exposedCount(extension) > 0 && <LevelForExtension {...props} />}
      {tools.length > 0 && <MenuBarExtra.Section title="Tools">{switches(tools)}</MenuBarExtra.Section>}
      {commands.length > 0 && <MenuBarExtra.Section title="Commands">{switches(commands)}</MenuBarExtra.Section>}
    </>
  );
}

/** An extension with commands only, all of them off. Most are like that, so its commands get no items. */
export const UnusedSubmenu = memo(function UnusedSubmenu(props: Props): ReactNode {
  const { name, title, entries } = props.extension;
  return (
    <MenuBarExtra.Submenu icon={iconOf(props.extension)} title={title}>
      <MenuBarExtra.Item
        title="Expose to Clients"
        subtitle={count(entries.length, "command")}
        onAction={() => change(props, (current) => setCommandsExposed(current, true))}
      />
      <MenuBarExtra.Item
        title="Choose Commands…"
        onAction={() => openManager({ extension: name, screen: "entries" })}
      />
    </MenuBarExtra.Submenu>
  );
});

function change({ extension, edit }: Props, changeOf: (current: Extension) => ConfigChange): Promise<void> {
  return edit((installed) => changeOf(findExtension(installed, extension.name)));
}

function iconOf({ icon }: Summary): Image.ImageLike {
  return icon ? { source: icon, fallback: Icon.Box } : Icon.Box;
}
