import { basename } from "node:path";
import { Icon, MenuBarExtra, open } from "@raycast/api";
import type { ReactNode } from "react";
import { abbreviateHome } from "../../core/settings/paths";
import { clip } from "../../core/util/text";
import { paths } from "../server";
import { openManager, reportingFailure } from "./launch";
import type { MenuModel } from "./model";

const MAX_ITEMS = 4;
const MAX_LENGTH = 100;

/** What to correct in the two config files, the most pressing first. */
export function FilesSection({ model: { broken, flaws } }: { model: MenuModel }): ReactNode {
  const items = [
    ...broken.map(({ file, message }) => ({ file, text: message.replace(file, "").replace(/^[,:] /, "") })),
    ...flaws
      .toSorted((a, b) => Number(b.withholds) - Number(a.withholds))
      .map(({ file, line, message }) => ({ file, text: `line ${line}: ${message}` })),
  ];
  // Raycast confuses siblings that look the same.
  const distinct = [...new Map(items.map((item) => [item.file + clip(item.text, MAX_LENGTH), item]))];
  return (
    <MenuBarExtra.Section>
      {distinct.slice(0, MAX_ITEMS).map(([key, { file, text }]) => (
        <MenuBarExtra.Item
          key={key}
          icon={Icon.Warning}
          title={`Fix ${basename(file)}`}
          subtitle={clip(abbreviateHome(paths, text), MAX_LENGTH)}
          tooltip={text}
          onAction={() => reportingFailure(() => open(file))}
        />
      ))}
      {distinct.length > MAX_ITEMS && (
        <MenuBarExtra.Item title={`${distinct.length - MAX_ITEMS} More to Fix…`} onAction={() => openManager()} />
      )}
    </MenuBarExtra.Section>
  );
}
